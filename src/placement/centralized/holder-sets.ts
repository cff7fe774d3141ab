import type { LocalSearch } from './local-search.js';

/**
 * The problem as a multiple-choice, multidimensional knapsack: each item takes one set of holders,
 * and each node that has open copies is one dimension, an *axis*. Sets are bit masks: bit k stands
 * for the item's k-th copy.
 */
export interface HolderSets {
  /** Per axis. */
  readonly nodes: readonly number[];
  readonly storage: Float64Array;
  readonly minMultipliers: Float64Array;
  readonly items: readonly ItemSets[];
}

export interface ItemSets {
  readonly size: number;
  readonly copies: readonly number[];
  readonly axes: readonly number[];
  /** Per set. */
  readonly savings: Float64Array;
}

/**
 * The subproblem of choosing the `open` copies anew while all others stay as `search` holds them.
 * It drops the open copies from `search`.
 * @param open Copies, grouped by item.
 */
export function holderSetsOf(
  search: LocalSearch,
  open: readonly (readonly number[])[],
): HolderSets {
  const { copyNodes, copySizes, minMultipliers } = search.savings;
  for (const copies of open) for (const copy of copies) search.hold(copy, 0);
  const nodes: number[] = [];
  const axisOf = (copy: number): number => {
    const axis = nodes.indexOf(copyNodes[copy]);
    return axis >= 0 ? axis : nodes.push(copyNodes[copy]) - 1;
  };
  const items = open.map((copies) => {
    const savings = new Float64Array(2 ** copies.length);
    computeSupersets(search, copies, savings, 0, 0);
    return { size: copySizes[copies[0]], copies, axes: copies.map(axisOf), savings };
  });
  return {
    nodes,
    storage: Float64Array.from(nodes, (node) => search.room[node]),
    minMultipliers: Float64Array.from(nodes, (node) => minMultipliers[node]),
    items,
  };
}

/** With `set` held, works out the savings of the sets that add bits from `firstBit` on. */
function computeSupersets(
  search: LocalSearch,
  copies: readonly number[],
  savings: Float64Array,
  set: number,
  firstBit: number,
): void {
  for (let bit = firstBit; bit < copies.length; bit++) {
    savings[set | (1 << bit)] = savings[set] + search.gainOf(copies[bit]);
    if (bit + 1 === copies.length) return;
    search.hold(copies[bit], 1);
    computeSupersets(search, copies, savings, set | (1 << bit), bit + 1);
    search.hold(copies[bit], 0);
  }
}

/** Makes `search` hold each item's set in `choice`. */
export function holdSets(search: LocalSearch, { items }: HolderSets, choice: Int32Array): void {
  items.forEach(({ copies }, item) => {
    copies.forEach((copy, bit) => search.hold(copy, (choice[item] >> bit) & 1));
  });
}

/**
 * Writes each set's reduced profit, its saving less the multipliers times its bytes, into
 * `profits`.
 * @returns The greatest of them.
 */
export function reducedProfits(
  item: ItemSets,
  multipliers: Float64Array,
  profits: Float64Array,
): number {
  const { size, axes, savings } = item;
  profits[0] = 0;
  for (let bit = 0, half = 1; bit < axes.length; bit++, half *= 2) {
    const multiplier = size * multipliers[axes[bit]];
    for (let set = 0; set < half; set++) profits[half + set] = profits[set] - multiplier;
  }
  let best = 0;
  for (let set = 1; set < savings.length; set++) {
    profits[set] += savings[set];
    if (profits[set] > best) best = profits[set];
  }
  return best;
}

/** Scratch space for the reduced profits of any one item. */
export function profitBuffer({ items }: HolderSets): Float64Array {
  return new Float64Array(items.reduce((most, item) => Math.max(most, item.savings.length), 1));
}

export function lowestBit(set: number): number {
  return 31 - Math.clz32(set & -set);
}
