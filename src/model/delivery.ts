import { InputError } from '../core/errors.js';
import { formatFixed } from '../core/units.js';
import { ORIGIN, type Network } from './network.js';
import type { Holders } from './placement.js';
import { Router } from './router.js';
import { routeAlong, withRequestLatency, type IdleCost, type Route } from './routes.js';
import { SourceRanking, sourcesOf, type DeliveryRule, type Source } from './sources.js';
import type { Zone } from './zones.js';

/** Each takes about 500 bytes. */
const MAX_ROUTES = 5e6;

/** A route in a `Delivery`'s table, with the latency that the static model counts. */
export interface PlaceRoute extends Route {
  /** Its index in `Delivery.routes`. */
  readonly id: number;
  readonly place: number;
  /** A lower one is preferred, however slow. */
  readonly tier: number;
  /** What it costs beyond the access hop of the place's own cell. */
  readonly extra: IdleCost;
}

interface RoutedSource extends Source {
  readonly route: Route;
}

/** Where demand arises. Place n is the cell of node n, and later places are radio zones. */
export interface Place {
  /** From its own node, or the nearest in range. */
  readonly local: PlaceRoute;
  /** From the other nodes in its reach. The rule need not use them all. */
  readonly remote: readonly PlaceRoute[];
  readonly origin: PlaceRoute;
}

/** A delivery rule on an intact network, as the table that solvers and the static model work on. */
export class Delivery {
  readonly places: Place[] = [];
  /** Place by place, in the order of its sources. */
  readonly routes: PlaceRoute[] = [];
  private readonly rankings: SourceRanking[] = [];
  /** Per place, the routes of its ranking's fixed order. */
  private readonly fixedOrders: (readonly PlaceRoute[] | undefined)[] = [];
  private routeCount = 0;

  /**
   * @param hops The most links on the path of a node that is near.
   * @param zones The places after those of the nodes.
   */
  constructor(
    readonly network: Network,
    readonly rule: DeliveryRule,
    readonly hops = 1,
    zones: readonly Zone[] = [],
  ) {
    const router = new Router(network);
    const byCell = network.nodes.map(({ access }, cell) =>
      sourcesOf(router, cell, rule, access ? hops : 0)
        .filter(({ source }) => access ?? (source === cell || source === ORIGIN))
        .map((source) =>
          this.checked({ ...source, route: router.route(source.source, cell) as Route }),
        ),
    );
    byCell.forEach((sources) => this.addPlace(sources));
    for (const zone of zones) this.addPlace(this.sourcesInZone(zone, byCell[zone.own.node]));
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

  /** The nodes in range come first, nearest first, and then the other sources of the own cell. */
  private sourcesInZone({ own, inRange }: Zone, ofCell: readonly RoutedSource[]): RoutedSource[] {
    const { network } = this;
    const direct = inRange.map(({ node, ring }, rank) => {
      const route = routeAlong(network, [], node, ring);
      return { source: node, latency: 0, secondsPerByte: 0, tier: rank - inRange.length, route };
    });
    const fetched = ofCell
      .filter(({ source }) => !inRange.some(({ node }) => node === source))
      .map((source) => ({
        ...source,
        route: routeAlong(network, source.route.fetch.hops, own.node, own.ring),
      }));
    return [...direct, ...fetched].map((source) => this.checked(source));
  }

  private checked(source: RoutedSource): RoutedSource {
    if (++this.routeCount <= MAX_ROUTES) return source;
    throw new InputError(
      'Placing needs a route from every source to every cell or zone, and these are over the limit ' +
        `of ${formatFixed(MAX_ROUTES)}. Lower \`hops\`, or use fewer caches or rings.`,
      { key: 'policies' },
    );
  }

  private addPlace(sources: readonly RoutedSource[]): void {
    const { network, routes } = this;
    const [place, first] = [this.places.length, routes.length];
    const own = withRequestLatency(network, sources[sources.length - 1].route);
    for (const { route, tier } of sources) {
      const { hops, latency, secondsPerByte, source, cell, fetch } = withRequestLatency(
        network,
        route,
      );
      const extra =
        cell === own.cell
          ? fetch
          : {
              latency: latency - (own.latency - own.fetch.latency),
              secondsPerByte: secondsPerByte - (own.secondsPerByte - own.fetch.secondsPerByte),
            };
      routes.push({
        hops,
        latency,
        secondsPerByte,
        source,
        cell,
        fetch,
        id: routes.length,
        place,
        tier,
        extra,
      });
    }
    const origin = routes[routes.length - 1];
    this.places.push({ local: routes[first], remote: routes.slice(first + 1, -1), origin });
    const ranking = new SourceRanking(sources);
    this.rankings.push(ranking);
    this.fixedOrders.push(ranking.fixedOrder && this.routesAt(place, ranking.fixedOrder));
  }

  private routesAt(place: number, indexes: readonly number[]): PlaceRoute[] {
    return indexes.map((index) => this.routes[this.places[place].local.id + index]);
  }
}
