import type { PointLedger } from './ledger.js';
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
 * Units are dealt out in turn, policy by policy, so that every shard gets some of the costly ones.
 * A point with `precision` goes whole to one shard, because its results decide what it needs next.
 */
export function deal(
  ledgers: readonly PointLedger[],
  { index, count }: Shard,
): { ledgers: PointLedger[]; units: SweepUnit[] } {
  let turn = 0;
  const isOwnTurn = (): boolean => turn++ % count === index - 1;
  const isWhole = ({ point }: PointLedger): boolean => point.rule.precision !== undefined;
  const own = ledgers.filter((ledger) => !isWhole(ledger) || isOwnTurn());
  const series = own.flatMap((ledger) =>
    ledger.nextUnits().map((units, policy) => ({ units, policy, isWhole: isWhole(ledger) })),
  );
  for (const one of series.toSorted((a, b) => a.policy - b.policy)) {
    if (!one.isWhole) one.units = one.units.filter(isOwnTurn);
  }
  // In the order of the points, whose neighbours are likely to share their traces.
  return { ledgers: own, units: series.flatMap(({ units }) => units) };
}
