import { splitAtBreak, totalOf } from './break-split.js';

/** A fractional choice of items. */
interface FractionalChoice {
  readonly profit: number;
  readonly count: number;
}

const MAX_CUTS = 20;

/**
 * An upper bound on the profit of `items` from the Lagrangian relaxation of a cardinality
 * constraint (Martello and Toth, "Upper bounds and algorithms for hard 0-1 knapsack problems",
 * Operations Research, 1997). With tied request counts and a latency, profit is linear in weight
 * plus a constant per item, and the LP bound is too high by a fraction of that constant, which no
 * search can close.
 */
export function cardinalityBound(
  items: Int32Array,
  profits: Float64Array,
  weights: Float64Array,
  capacity: number,
): number {
  const densities = new Float64Array(profits.length);

  /** The fractional choice that is best by `valueOf`. */
  function fill(valueOf: (item: number) => number): FractionalChoice {
    const worthwhile = items.filter(
      (item) => (densities[item] = valueOf(item) / weights[item]) > 0,
    );
    if (worthwhile.length === 0) return { profit: 0, count: 0 };
    const { packed } = splitAtBreak(worthwhile, densities, weights, capacity);
    const next = worthwhile[packed.length];
    const share = Math.min(1, (capacity - totalOf(packed, weights)) / weights[next]);
    const profit = totalOf(packed, profits) + share * profits[next];
    return { profit, count: packed.length + share };
  }

  /** Bounds the choices of `count` items, by cutting planes on the count's multiplier. */
  function boundFor(count: number, fewer: FractionalChoice, more: FractionalChoice): number {
    let bound = Infinity;
    for (let cut = 0; cut < MAX_CUTS && more.count > fewer.count; cut++) {
      const multiplier = (more.profit - fewer.profit) / (more.count - fewer.count);
      const valueOf = (choice: FractionalChoice): number =>
        choice.profit + multiplier * (count - choice.count);
      const best = fill((item) => profits[item] - multiplier);
      bound = Math.min(bound, valueOf(best));
      if (bound <= valueOf(more) * (1 + 1e-10)) break;
      if (best.count > count) more = best;
      else fewer = best;
    }
    return bound;
  }

  // The bound is concave in the count, so the two whole counts round its peak cover all others.
  const peak = fill((item) => profits[item]);
  const fullest = fill(() => 1);
  if (Number.isInteger(peak.count)) return peak.profit;
  const count = Math.floor(peak.count);
  const below = boundFor(count, { profit: 0, count: 0 }, peak);
  const above = fullest.count < count + 1 ? 0 : boundFor(count + 1, peak, fullest);
  return Math.max(below, above);
}
