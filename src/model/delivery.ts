import { InputError } from '../core/errors.js';
import { formatFixed } from '../core/units.js';
import { ORIGIN, type Network } from './network.js';
import type { Holders } from './placement.js';
import { Router } from './router.js';
import { withRequestLatency, type Route } from './routes.js';
import { SourceRanking, sourcesOf, type DeliveryRule } from './sources.js';

/** Each takes about 500 bytes. */
const MAX_ROUTES = 5e6;

/** A route in a `Delivery`'s table, with the latency that the static model counts. */
export interface PlaceRoute extends Route {
  /** Its index in `Delivery.routes`. */
  readonly id: number;
  readonly place: number;
  /** A lower one is preferred, however slow. */
  readonly tier: number;
}

/** Where demand arises: users who all have the same sources. Place n is the cell of node n. */
export interface Place {
  /** From its own node. */
  readonly local: PlaceRoute;
  /** From the other nodes in its reach, ascending. The rule need not use them all. */
  readonly remote: readonly PlaceRoute[];
  readonly origin: PlaceRoute;
}

/** A delivery rule on an intact network, as the table that solvers and the static model work on. */
export class Delivery {
  readonly places: readonly Place[];
  /** Place by place, in the order of its sources. */
  readonly routes: readonly PlaceRoute[];
  private readonly rankings: readonly SourceRanking[];
  /** Per place, the routes of its ranking's fixed order. */
  private readonly fixedOrders: readonly (readonly PlaceRoute[] | undefined)[];

  /** @param hops The most links on the path of a node that is near. */
  constructor(
    readonly network: Network,
    readonly rule: DeliveryRule,
    readonly hops = 1,
  ) {
    const router = new Router(network);
    const routes: PlaceRoute[] = (this.routes = []);
    const rankings: SourceRanking[] = (this.rankings = []);
    this.places = network.nodes.map(({ access }, place) => {
      const sources = sourcesOf(router, place, rule, access ? hops : 0).filter(
        ({ source }) => access ?? (source === place || source === ORIGIN),
      );
      rankings.push(new SourceRanking(sources));
      const first = routes.length;
      for (const { source, tier } of sources) {
        const route = withRequestLatency(network, router.route(source, place) as Route);
        const { hops, latency, secondsPerByte, cell, fetch } = route;
        const id = routes.length;
        routes.push({ hops, latency, secondsPerByte, source, cell, fetch, id, place, tier });
      }
      if (routes.length > MAX_ROUTES) {
        throw new InputError(
          `Placing needs a route from every source to every cell, and these are over the limit of ` +
            `${formatFixed(MAX_ROUTES)}. Lower \`hops\`, or give fewer nodes storage.`,
          { key: 'policies' },
        );
      }
      const origin = routes[routes.length - 1];
      return { local: routes[first], remote: routes.slice(first + 1, -1), origin };
    });
    this.fixedOrders = this.rankings.map(
      ({ fixedOrder }, place) => fixedOrder && this.routesAt(place, fixedOrder),
    );
  }

  /**
   * The routes that can serve `bytes` to a place, best first: its own node leads and the origin ends
   * the list. The first whose source holds the content serves it.
   */
  ranked(place: number, bytes: number): readonly PlaceRoute[] {
    const order = this.rankings[place].ranked(bytes);
    if (order !== this.rankings[place].fixedOrder) return this.routesAt(place, order);
    return this.fixedOrders[place] as readonly PlaceRoute[];
  }

  /** The route that serves a request. */
  select(place: number, content: number, bytes: number, holders: Holders): PlaceRoute {
    const index = this.rankings[place].select(content, bytes, holders);
    return this.routes[this.places[place].local.id + index];
  }

  private routesAt(place: number, indexes: readonly number[]): PlaceRoute[] {
    return indexes.map((index) => this.routes[this.places[place].local.id + index]);
  }
}
