import { NONE } from '../../core/ids.js';

/** Items split at the break item: the first that does not fit when the densest go in first. */
interface BreakSplit {
  /** The items before the break item. */
  readonly packed: Int32Array;
  /** The break item's profit per unit of weight. */
  readonly density: number;
  /** Runs of the packed items; the last run lies nearest to the break item. */
  readonly before: Int32Array[];
  /** Runs of the others, likewise. The break item is the last run. */
  readonly after: Int32Array[];
}

export function totalOf(items: Int32Array, values: Float64Array): number {
  let total = 0;
  for (let index = 0; index < items.length; index++) total += values[items[index]];
  return total;
}

/**
 * Finds the break item in linear time, by quickselect on weight (Balas and Zemel, "An algorithm for
 * large zero-one knapsack problems", Operations Research, 1980). Reorders `items`. If all fit, the
 * last is the break item.
 */
export function splitAtBreak(
  items: Int32Array,
  densities: Float64Array,
  weights: Float64Array,
  capacity: number,
): BreakSplit {
  const before: Int32Array[] = [];
  const after: Int32Array[] = [];
  let from = 0;
  let to = items.length;
  while (to - from > 1) {
    const middle = partition(items, densities, from, to);
    const denser = items.subarray(from, middle);
    const weight = totalOf(denser, weights);
    if (weight > capacity) {
      after.push(items.subarray(middle, to));
      to = middle;
    } else {
      before.push(denser);
      capacity -= weight;
      from = middle;
    }
  }
  after.push(items.subarray(from, to));
  return { packed: items.subarray(0, from), density: densities[items[from]], before, after };
}

/** Hoare's partition, densest first, which splits ties evenly. Neither part is empty. */
function partition(items: Int32Array, densities: Float64Array, from: number, to: number): number {
  const pivot = densities[items[(from + to - 1) >> 1]];
  for (let left = from - 1, right = to; ;) {
    while (densities[items[++left]] > pivot);
    while (densities[items[--right]] < pivot);
    if (left >= right) return right + 1;
    const item = items[left];
    items[left] = items[right];
    items[right] = item;
  }
}

/** The items on one side of the break item, nearest first. Sorts only as far as it is read. */
export class Side {
  private readonly sorted: number[] = [];

  /**
   * @param sign 1 for items that a change adds, -1 for those that it takes out.
   * @param isUnfixed Items that fail this are left out.
   */
  constructor(
    readonly sign: 1 | -1,
    private readonly runs: Int32Array[],
    private readonly densities: Float64Array,
    private readonly isUnfixed: (item: number) => boolean,
  ) {}

  /** The item at `rank`, or NONE past the end. */
  at(rank: number): number {
    const { sorted, densities, sign } = this;
    while (rank >= sorted.length) {
      const run = this.runs.pop();
      if (!run) return NONE;
      const kept: number[] = [];
      for (let index = 0; index < run.length; index++) {
        if (this.isUnfixed(run[index])) kept.push(run[index]);
      }
      kept.sort((a, b) => sign * (densities[b] - densities[a]));
      for (const item of kept) sorted.push(item);
    }
    return sorted[rank];
  }
}
