import { NONE } from '../../core/ids.js';

/** Sets of items as linked lists that share their tails. NONE is the empty set. */
export class Trails {
  private readonly items: number[] = [];
  private readonly tails: number[] = [];

  extend(trail: number, item: number): number {
    this.tails.push(trail);
    return this.items.push(item) - 1;
  }

  itemsOf(trail: number): number[] {
    const items: number[] = [];
    for (; trail !== NONE; trail = this.tails[trail]) items.push(this.items[trail]);
    return items;
  }
}

/** Sets of changes, ascending in both weight and profit, so that none dominates another. */
export class States {
  weights = [0];
  profits = [0];
  trails = [NONE];

  constructor(private readonly store: Trails) {}

  get count(): number {
    return this.weights.length;
  }

  /** Considers each state with and without one more change, and keeps the promising ones. */
  branch(
    item: number,
    weight: number,
    profit: number,
    isPromising: (weight: number, profit: number) => boolean,
  ): void {
    const { weights, profits, trails, count } = this;
    this.weights = [];
    this.profits = [];
    this.trails = [];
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
      this.weights.push(stateWeight);
      this.profits.push(stateProfit);
      this.trails.push(isChanged ? this.store.extend(trails[state], item) : trails[state]);
    }
  }
}
