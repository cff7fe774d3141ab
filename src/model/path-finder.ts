import type { IdleCost } from './routes.js';

/** A source, with the cost of its path to some cell's node. */
export interface Candidate extends IdleCost {
  readonly source: number;
}

export type IsOpen = (channel: number) => boolean;

/** Decides which way bytes take through a network, over its open channels. */
export interface PathFinder {
  /** The channels from a node, or ORIGIN, to another node; undefined if there is no way. */
  between(source: number, cell: number): readonly number[] | undefined;
  /** The other nodes whose path to the cell has at most `hops` links, less those that only forward. */
  near(cell: number, hops: number): Candidate[];
  /** Likewise, those on the origin's path to the cell. */
  upstream(cell: number): number[];
}
