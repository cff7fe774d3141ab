import { sum } from '../core/arrays.js';
import { DemandBuilder, forEachPair, type Demand, type DemandTail } from './demand.js';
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
  const least = leastKeptWeight(
    byCell,
    shares.map(({ length }) => length),
  );
  const builder = new DemandBuilder(shares.length);
  const keep = spread((place, content, weight) => builder.add(place, content, weight));
  forEachPair(byCell, (cell, content, weight) => weight > least && keep(cell, content, weight));
  const tail: DemandTail = (visit) => {
    const add = spread(visit);
    forEachPair(byCell, (cell, content, weight) => weight <= least && add(cell, content, weight));
    byCell.tail?.(add);
  };
  return {
    ...builder.build(byCell.starts.length - 1),
    zones,
    tail: least > 0 || byCell.tail ? tail : undefined,
  };
}

/** By bisection, a weight above which the cells' pairs make no more than the most that are stored. */
function leastKeptWeight({ places, weights }: Demand, zoneCounts: readonly number[]): number {
  const pairsAbove = (least: number): number =>
    weights.reduce(
      (pairs, weight, pair) => pairs + (weight > least ? zoneCounts[places[pair]] : 0),
      0,
    );
  if (pairsAbove(0) <= MAX_ZONE_PAIRS) return 0;
  let [low, high] = [0, weights.reduce((most, weight) => Math.max(most, weight))];
  for (let step = 0; step < 30; step++) {
    const middle = (low + high) / 2;
    if (pairsAbove(middle) > MAX_ZONE_PAIRS) low = middle;
    else high = middle;
  }
  return high;
}
