import type { LocalSearch } from './local-search.js';

/**
 * For each item, what every set of holders saves. Set m has the item's k-th slot if bit k of m is
 * set. An *axis* numbers the nodes that have slots.
 */
export interface HolderSets {
  /** Per axis. */
  readonly nodes: readonly number[];
  readonly storage: Float64Array;
  readonly floorPrices: Float64Array;
  readonly items: readonly ItemSets[];
}

export interface ItemSets {
  readonly size: number;
  readonly slots: readonly number[];
  readonly axes: readonly number[];
  /** Per set. */
  readonly savings: Float64Array;
}

/**
 * The problem of filling the open slots anew while all others stay as `search` holds them. It
 * empties the open slots.
 * @param open Slots, grouped by item.
 */
export function holderSetsOf(
  search: LocalSearch,
  open: readonly (readonly number[])[],
): HolderSets {
  const { slotNodes, slotSizes, floorPrices } = search.savings;
  for (const slots of open) for (const slot of slots) search.hold(slot, 0);
  const nodes: number[] = [];
  const axisOf = (slot: number): number => {
    const axis = nodes.indexOf(slotNodes[slot]);
    return axis >= 0 ? axis : nodes.push(slotNodes[slot]) - 1;
  };
  const items = open.map((slots) => {
    const savings = new Float64Array(2 ** slots.length);
    fillSupersets(search, slots, savings, 0, 0);
    return { size: slotSizes[slots[0]], slots, axes: slots.map(axisOf), savings };
  });
  return {
    nodes,
    storage: Float64Array.from(nodes, (node) => search.room[node]),
    floorPrices: Float64Array.from(nodes, (node) => floorPrices[node]),
    items,
  };
}

/** With `set` held, works out the savings of the sets that add bits from `firstBit` on. */
function fillSupersets(
  search: LocalSearch,
  slots: readonly number[],
  savings: Float64Array,
  set: number,
  firstBit: number,
): void {
  for (let bit = firstBit; bit < slots.length; bit++) {
    savings[set | (1 << bit)] = savings[set] + search.gainOf(slots[bit]);
    if (bit + 1 === slots.length) return;
    search.hold(slots[bit], 1);
    fillSupersets(search, slots, savings, set | (1 << bit), bit + 1);
    search.hold(slots[bit], 0);
  }
}

/** Makes `search` hold each item's set in `choice`. */
export function holdSets(search: LocalSearch, { items }: HolderSets, choice: Int32Array): void {
  items.forEach(({ slots }, item) => {
    slots.forEach((slot, bit) => search.hold(slot, (choice[item] >> bit) & 1));
  });
}

/**
 * Writes each set's saving less the price of its bytes into `surpluses`.
 * @returns The greatest of them.
 */
export function priceSets(item: ItemSets, prices: Float64Array, surpluses: Float64Array): number {
  const { size, axes, savings } = item;
  surpluses[0] = 0;
  for (let bit = 0, half = 1; bit < axes.length; bit++, half *= 2) {
    const price = size * prices[axes[bit]];
    for (let set = 0; set < half; set++) surpluses[half + set] = surpluses[set] - price;
  }
  let best = 0;
  for (let set = 1; set < savings.length; set++) {
    surpluses[set] += savings[set];
    if (surpluses[set] > best) best = surpluses[set];
  }
  return best;
}

/** Room for the surpluses of any one item. */
export function surplusBuffer({ items }: HolderSets): Float64Array {
  return new Float64Array(items.reduce((most, item) => Math.max(most, item.savings.length), 1));
}

export function lowestBit(set: number): number {
  return 31 - Math.clz32(set & -set);
}
