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

/** The route that reaches the node of `cell` over `fetchHops`, and then its user. */
export function routeAlong(network: Network, fetchHops: readonly number[], cell: number): Route {
  const { hops, latency, secondsPerByte } = pathAlong(network, [
    ...fetchHops,
    network.accessChannel(cell),
  ]);
  const source = network.channels[hops[0]].from;
  return { hops, latency, secondsPerByte, source, cell, fetch: pathAlong(network, fetchHops) };
}
