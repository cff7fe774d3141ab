import { NONE } from '../core/ids.js';
import type { Network } from './network.js';

/** What sending over some channels takes when each is idle, summed over them. */
export interface IdleCost {
  readonly latency: number;
  readonly secondsPerByte: number;
}

/** The channels that a transfer crosses, in order. */
export interface Path extends IdleCost {
  readonly hops: readonly number[];
}

/** The path from a source to a user in a cell. */
export interface Route extends Path {
  /** A node, or ORIGIN. */
  readonly source: number;
  readonly cell: number;
  /** The same without the access hop: from the source to the cell's node. */
  readonly fetch: Path;
  /** Where a run's `RouteSums` last had it, which spares each request a search. */
  row?: number;
}

/** The time to send `bytes` hop by hop when nothing else is on the path. */
export function idleTime(path: IdleCost, bytes: number): number {
  return path.latency + bytes * path.secondsPerByte;
}

export function pathAlong({ channels }: Network, hops: readonly number[]): Path {
  let latency = 0;
  let secondsPerByte = 0;
  for (const hop of hops) {
    latency += channels[hop].latency;
    secondsPerByte += 8 / channels[hop].bandwidth;
  }
  return { hops, latency, secondsPerByte };
}

/** The route that reaches the node of `cell` over `fetchHops`, and then its user if it has any. */
export function routeAlong(
  network: Network,
  fetchHops: readonly number[],
  cell: number,
  ring?: number,
): Route {
  const fetch = pathAlong(network, fetchHops);
  const access = network.accessChannel(cell, ring);
  const { hops, latency, secondsPerByte } =
    access === NONE ? fetch : pathAlong(network, fetchHops.concat(access));
  const source = fetchHops.length > 0 ? network.channels[hops[0]].from : cell;
  return { hops, latency, secondsPerByte, source, cell, fetch, row: 0 };
}

/** The node that a path has reached after so many hops, at least one. */
export function nodeAfter({ channels }: Network, { hops }: Path, count: number): number {
  return channels[hops[count - 1]].to;
}

/** The route as the delay models see it: with a round trip, its latencies count twice. */
export function withRequestLatency({ roundTrip }: Network, route: Route): Route {
  if (!roundTrip) return route;
  const fetch = { ...route.fetch, latency: 2 * route.fetch.latency };
  return { ...route, latency: 2 * route.latency, fetch };
}
