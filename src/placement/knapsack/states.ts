import { grown } from '../../core/arrays.js';
import { NONE } from '../../core/ids.js';

/** Sets of items as linked lists that share their tails. NONE is the empty set. */
export class ItemLists {
  private items = new Int32Array(16);
  private tails = new Int32Array(16);
  private count = 0;

  extend(list: number, item: number): number {
    if (this.count === this.items.length) {
      this.items = grown(this.items, 0);
      this.tails = grown(this.tails, 0);
    }
    this.items[this.count] = item;
    this.tails[this.count] = list;
    return this.count++;
  }

  itemsOf(list: number): number[] {
    const items: number[] = [];
    for (; list !== NONE; list = this.tails[list]) items.push(this.items[list]);
    return items;
  }
}

function columnsFor(length: number): {
  weights: Float64Array;
  profits: Float64Array;
  lists: Int32Array;
} {
  return {
    weights: new Float64Array(length),
    profits: new Float64Array(length),
    lists: new Int32Array(length).fill(NONE),
  };
}

/** The Pareto front of sets of changes: ascending in both weight and profit. */
export class States {
  count = 1;
  columns = columnsFor(8);
  private spare = columnsFor(8);

  constructor(private readonly store: ItemLists) {}

  /** Considers each state with and without one more change, and keeps the promising ones. */
  branch(
    item: number,
    weight: number,
    profit: number,
    isPromising: (weight: number, profit: number) => boolean,
  ): void {
    const { count } = this;
    const { weights, profits, lists } = this.columns;
    const next = this.spare.weights.length < 2 * count ? columnsFor(4 * count) : this.spare;
    let kept = 0;
    let highest = -Infinity;
    for (let same = 0, changed = 0; same < count || changed < count;) {
      const lead =
        same === count || changed === count
          ? same - changed
          : weights[same] - weights[changed] - weight || profits[changed] + profit - profits[same];
      const isChanged = lead > 0;
      const state = isChanged ? changed++ : same++;
      const stateWeight = isChanged ? weights[state] + weight : weights[state];
      const stateProfit = isChanged ? profits[state] + profit : profits[state];
      if (stateProfit <= highest) continue;
      highest = stateProfit;
      if (!isPromising(stateWeight, stateProfit)) continue;
      next.weights[kept] = stateWeight;
      next.profits[kept] = stateProfit;
      next.lists[kept++] = isChanged ? this.store.extend(lists[state], item) : lists[state];
    }
    this.spare = this.columns;
    this.columns = next;
    this.count = kept;
  }
}
