import { sum } from '../core/arrays.js';
import { DemandBuilder, forEachPair, placeTotals, type Demand, type DemandTail } from './demand.js';
import type { Zone } from './zones.js';

/** The most (zone, content) pairs that are stored. */
const MAX_ZONE_PAIRS = 8e6;

/**
 * Gives each zone the share of its cell's demand that it has of the cell's count.
 * @param counts Per cell, by place. A cell without any keeps its demand.
 */
export function spreadOverZones(
  byCell: Demand,
  zones: readonly Zone[],
  counts: readonly ReadonlyMap<number, number>[],
): Demand {
  const shares = counts.map((own, cell) => {
    const total = sum(own.values());
    return total === 0 ? [[cell, 1]] : [...own].map(([place, count]) => [place, count / total]);
  });
  const spread =
    (visit: Parameters<DemandTail>[0]) =>
    (cell: number, content: number, weight: number): void => {
      for (const [place, share] of shares[cell]) visit(place, content, share * weight);
    };
  // Cutting by a pair's share of its cell leaves out the same contents wherever rankings agree.
  const totals = placeTotals(byCell, counts.length);
  const least = leastKeptShare(
    byCell,
    totals,
    shares.map(({ length }) => length),
  );
  const isKept = (cell: number, weight: number): boolean => weight > least * totals[cell];
  const builder = new DemandBuilder(shares.length);
  const keep = spread((place, content, weight) => builder.add(place, content, weight));
  forEachPair(
    byCell,
    (cell, content, weight) => isKept(cell, weight) && keep(cell, content, weight),
  );
  const tail: DemandTail = (visit) => {
    const add = spread(visit);
    forEachPair(
      byCell,
      (cell, content, weight) => isKept(cell, weight) || add(cell, content, weight),
    );
    byCell.tail?.(add);
  };
  return {
    ...builder.build(byCell.starts.length - 1),
    zones,
    tail: least > 0 || byCell.tail ? tail : undefined,
  };
}

/** By bisection, a share above which the cells' pairs make no more than the most that are stored. */
function leastKeptShare(
  { places, weights }: Demand,
  totals: Float64Array,
  zoneCounts: readonly number[],
): number {
  const pairsAbove = (least: number): number => {
    let pairs = 0;
    for (let pair = 0; pair < places.length; pair++)
      if (weights[pair] > least * totals[places[pair]]) pairs += zoneCounts[places[pair]];
    return pairs;
  };
  if (pairsAbove(0) <= MAX_ZONE_PAIRS) return 0;
  let [low, high] = [0, 1];
  while (high - low > 1e-6 * high) {
    const middle = (low + high) / 2;
    if (pairsAbove(middle) > MAX_ZONE_PAIRS) low = middle;
    else high = middle;
  }
  // The margin keeps shares together that differ only by rounding.
  return high * (1 + 1e-9);
}
