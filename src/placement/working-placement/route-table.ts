import { NONE } from '../../core/ids.js';
import { ORIGIN } from '../../model/network.js';
import type { Holdings } from '../../model/placement.js';
import type { Problem } from '../problem.js';

/** A route that takes less than this share of another's time is no tie for the delivery rule. */
const CLEARLY_FASTER = 1 - 1e-9;

/**
 * The delivery rule on some holdings, in flat arrays by route id. Reading the same from the routes
 * would cost several cache misses per pair.
 */
export class RouteTable {
  readonly places: Int32Array;
  private readonly sources: Int32Array;
  private readonly tiers: Int32Array;
  private readonly latencies: Float64Array;
  private readonly secondsPerByte: Float64Array;
  /** Per place, its best route, or NONE if the order depends on the size; per route, the next best. */
  private readonly best: Int32Array;
  private readonly next: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly holdings: Holdings,
  ) {
    const { delivery, sizes } = problem;
    const { routes } = delivery;
    this.places = Int32Array.from(routes, ({ place }) => place);
    this.sources = Int32Array.from(routes, ({ source }) => source);
    this.tiers = Int32Array.from(routes, ({ tier }) => tier);
    this.latencies = Float64Array.from(routes, ({ extra }) => extra.latency);
    this.secondsPerByte = Float64Array.from(routes, ({ extra }) => extra.secondsPerByte);
    this.next = new Int32Array(routes.length);
    const largest = sizes.reduce((most, bytes) => Math.max(most, bytes), 1);
    // Times are linear in size, so an order that holds at both extremes holds throughout.
    this.best = Int32Array.from(delivery.places, (_, place) => {
      const [order, other] = [delivery.ranked(place, 1), delivery.ranked(place, largest)];
      if (order.some((route, rank) => route !== other[rank])) return NONE;
      for (let rank = 1; rank < order.length; rank++)
        this.next[order[rank - 1].id] = order[rank].id;
      return order[0].id;
    });
  }

  /** How long `bytes` take on a route, beyond the access hop of its place's own cell. */
  time(route: number, bytes: number): number {
    return this.latencies[route] + bytes * this.secondsPerByte[route];
  }

  /** The route that serves a request. */
  select(place: number, content: number): number {
    const { sources, next, holdings } = this;
    let route = this.best[place];
    if (route === NONE) {
      const { delivery, sizes } = this.problem;
      return delivery.select(place, content, sizes[content], holdings).id;
    }
    while (sources[route] !== ORIGIN && !holdings.holds(sources[route], content))
      route = next[route];
    return route;
  }

  /** The same, or one as fast, where `former` served until the source of `route` got the content. */
  afterAdding(route: number, former: number, content: number, bytes: number): number {
    const { tiers } = this;
    if (tiers[route] !== tiers[former]) return tiers[route] < tiers[former] ? route : former;
    // A round trip changes times but not the choice of source.
    if (!this.problem.network.roundTrip) {
      const time = this.time(route, bytes);
      const formerTime = this.time(former, bytes);
      if (time < CLEARLY_FASTER * formerTime) return route;
      if (time >= formerTime && this.sources[former] !== ORIGIN) return former;
    }
    return this.select(this.places[route], content);
  }
}
