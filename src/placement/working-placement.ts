import { firstAbove } from '../core/arrays.js';
import type { PlaceRoute } from '../model/delivery.js';
import { ORIGIN } from '../model/network.js';
import { Holdings, type Placement } from '../model/placement.js';
import type { Problem } from './problem.js';

/** The places that a node can serve, ascending, with the id of the route to each. */
interface ServedPlaces {
  readonly places: Int32Array;
  readonly routes: Int32Array;
}

/**
 * A placement that changes one copy at a time and knows what each copy is worth in the static
 * model. A query costs as much as the nonzero pairs that the copy can serve.
 */
export class WorkingPlacement {
  /** Read it freely, but change it only through `toggle`. */
  readonly holdings: Holdings;
  /** Per content, how often it has been toggled. Its savings stay valid while this stands still. */
  readonly versions: Int32Array;
  /** Per pair of the demand, the id of the route that serves it, or of one as fast. */
  private readonly serving: Int32Array;
  private readonly servedPlaces: readonly ServedPlaces[];
  /** By route id. Reading these from the routes would cost several cache misses per pair. */
  private readonly sources: Int32Array;
  private readonly tiers: Int32Array;
  private readonly latencies: Float64Array;
  private readonly secondsPerByte: Float64Array;

  constructor(
    private readonly problem: Problem,
    placement: Placement = [],
  ) {
    const { network, delivery, sizes, demand } = problem;
    this.holdings = new Holdings(network.nodes.length, sizes.length, placement);
    this.versions = new Int32Array(sizes.length);
    this.serving = new Int32Array(demand.places.length);
    for (let content = 0; content + 1 < demand.starts.length; content++) {
      for (let pair = demand.starts[content]; pair < demand.starts[content + 1]; pair++) {
        this.serving[pair] = this.select(demand.places[pair], content);
      }
    }
    const routesFrom = network.nodes.map((): PlaceRoute[] => []);
    for (const { local, remote } of delivery.places) {
      for (const route of [local, ...remote]) routesFrom[route.source].push(route);
    }
    this.servedPlaces = routesFrom.map((routes) => ({
      places: Int32Array.from(routes, ({ place }) => place),
      routes: Int32Array.from(routes, ({ id }) => id),
    }));
    this.sources = Int32Array.from(delivery.routes, ({ source }) => source);
    this.tiers = Int32Array.from(delivery.routes, ({ tier }) => tier);
    this.latencies = Float64Array.from(delivery.routes, ({ extra }) => extra.latency);
    this.secondsPerByte = Float64Array.from(delivery.routes, ({ extra }) => extra.secondsPerByte);
  }

  /** How long the pair's content, of `bytes`, now takes to reach the pair's node. */
  fetchTime(pair: number, bytes: number): number {
    return this.timeOn(this.serving[pair], bytes);
  }

  /**
   * The total delay without this copy minus that with it, whether or not the node holds it now.
   * Under `neighbour-first` it can be negative.
   */
  saving(node: number, content: number): number {
    this.flip(node, content);
    const fall = this.reroute(node, content);
    this.flip(node, content);
    return this.holdings.holds(node, content) ? -fall : fall;
  }

  /**
   * Adds or removes a copy, and returns by how much the total delay falls.
   * @param onReroute Called for each pair that gets another source, with its former route.
   */
  toggle(node: number, content: number, onReroute?: (former: PlaceRoute) => void): number {
    this.versions[content]++;
    this.flip(node, content);
    return this.reroute(node, content, (pair, route) => {
      onReroute?.(this.problem.delivery.routes[this.serving[pair]]);
      this.serving[pair] = route;
    });
  }

  private flip(node: number, content: number): void {
    if (this.holdings.holds(node, content)) this.holdings.remove(node, content);
    else this.holdings.add(node, content);
  }

  private timeOn(route: number, bytes: number): number {
    return this.latencies[route] + bytes * this.secondsPerByte[route];
  }

  private select(place: number, content: number): number {
    const { delivery, sizes } = this.problem;
    return delivery.select(place, content, sizes[content], this.holdings).id;
  }

  /** A test that spares most lookups. A round trip changes times but not the choice of source. */
  private mayReplace(route: number, former: number, bytes: number): boolean {
    const { tiers } = this;
    if (tiers[route] !== tiers[former]) return tiers[route] < tiers[former];
    const isFaster = this.timeOn(route, bytes) < this.timeOn(former, bytes);
    return isFaster || this.sources[former] === ORIGIN || this.problem.network.roundTrip;
  }

  /** Finds the pairs whose route a flip has changed, and returns the fall in total delay. */
  private reroute(
    node: number,
    content: number,
    visit?: (pair: number, route: number) => void,
  ): number {
    const { starts, places, weights } = this.problem.demand;
    const served = this.servedPlaces[node];
    const bytes = this.problem.sizes[content];
    const isAdded = this.holdings.holds(node, content);
    const end = starts[content + 1];
    let fall = 0;
    // Either list can be far longer than the other, so each skips ahead to the other's next place.
    for (let pair = starts[content], index = 0; pair < end && index < served.places.length;) {
      const place = served.places[index];
      if (places[pair] < place) {
        // Places are distinct, which leaves little to search where most ask for the content.
        const from = Math.max(pair + 1, end - (this.problem.delivery.places.length - place));
        pair = firstAbove(places, place - 1, from, Math.min(end, pair + place - places[pair]));
      } else if (places[pair] > place) {
        index = firstAbove(served.places, places[pair] - 1, index + 1);
      } else {
        const former = this.serving[pair];
        const before = this.timeOn(former, bytes);
        const mayChange = isAdded
          ? this.mayReplace(served.routes[index], former, bytes)
          : this.sources[former] === node;
        const route = mayChange ? this.select(place, content) : former;
        if (route !== former) {
          fall += weights[pair] * (before - this.timeOn(route, bytes));
          visit?.(pair, route);
        }
        pair++;
        index++;
      }
    }
    return fall;
  }
}
