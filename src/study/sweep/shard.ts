import type { PointUnits } from './point-units.js';
import type { SweepUnit } from './series.js';

/** One of `count` shares of a sweep. */
export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

export const WHOLE_SWEEP: Shard = { index: 1, count: 1 };

/**
 * Starts a shard's part of the sweep: gives the points that it has a share in, and its first units.
 * Units go round-robin, policy by policy, so that every shard gets some of the costly ones.
 * A point with `precision` goes whole to one shard, because its results decide what it needs next.
 */
export function startShard(
  points: readonly PointUnits[],
  { index, count }: Shard,
): { points: PointUnits[]; units: SweepUnit[] } {
  let turn = 0;
  const isOwnTurn = (): boolean => turn++ % count === index - 1;
  const isWhole = ({ point }: PointUnits): boolean => point.rule.precision !== undefined;
  const own = points.filter((point) => !isWhole(point) || isOwnTurn());
  const series = own.flatMap((point) =>
    point.nextUnits().map((units, policy) => ({ units, policy, isWhole: isWhole(point) })),
  );
  for (const one of series.toSorted((a, b) => a.policy - b.policy)) {
    if (!one.isWhole) one.units = one.units.filter(isOwnTurn);
  }
  // In the order of the points, whose neighbours are likely to share their traces.
  return { points: own, units: series.flatMap(({ units }) => units) };
}
