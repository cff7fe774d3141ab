import { firstAbove } from '../core/arrays.js';
import { NONE } from '../core/ids.js';
import { greatestCommonDivisor } from '../core/integers.js';
import { Side, splitAtBreak, totalOf } from './knapsack/break-split.js';
import { cardinalityBound } from './knapsack/cardinality-bound.js';
import { States, ItemLists } from './knapsack/states.js';

interface KnapsackOptions {
  /** Stop once no choice can have more profit than this share above the best found. */
  readonly tolerance?: number;
  /** Stop after about this many states, with the best choice found. */
  readonly nodeBudget?: number;
}

/** With fewer states the plain search ends sooner than pairing pays. */
const FIRST_PAIRING = 128;
/** The work per item after which the cardinality bound is worth its cost. */
const WORK_BEFORE_CARDINALITY_BOUND = 4;

/**
 * The 0/1 knapsack: the ascending indexes of the most profitable items that fit together.
 * Weights are positive whole numbers of any size. Items without a positive profit are never chosen.
 */
export function knapsack(
  profits: Float64Array,
  weights: Float64Array,
  capacity: number,
  { tolerance = 1e-6, nodeBudget = 2e6 }: KnapsackOptions = {},
): number[] {
  const densities = new Float64Array(profits.length);
  let items = new Int32Array(profits.length);
  let count = 0;
  let totalWeight = 0;
  let unit = 0;
  for (let item = 0; item < profits.length; item++) {
    if (!(profits[item] > 0 && weights[item] <= capacity)) continue;
    items[count++] = item;
    densities[item] = profits[item] / weights[item];
    totalWeight += weights[item];
    if (unit !== 1) unit = greatestCommonDivisor(weights[item], unit);
  }
  items = items.subarray(0, count);
  if (totalWeight <= capacity) return Array.from(items);

  // Room that no choice can use would keep the bound out of reach.
  const usable = capacity - (capacity % unit);
  const search = new CoreSearch(items, profits, weights, densities, usable, tolerance);
  const isChosen = search.run(nodeBudget);

  // The tolerance may leave out small items that still fit.
  let room = capacity;
  for (let item = 0; item < isChosen.length; item++) if (isChosen[item]) room -= weights[item];
  const fits = (item: number): boolean => weights[item] <= room && !isChosen[item];
  const take = (item: number): void => {
    isChosen[item] = 1;
    room -= weights[item];
  };
  // Many may fit but seldom two together, so the densest goes in before the others are sorted.
  const small: number[] = [];
  for (let index = 0; index < count; index++) if (fits(items[index])) small.push(items[index]);
  if (small.length > 0) take(small.reduce((a, b) => (densities[b] > densities[a] ? b : a)));
  for (const item of small.filter(fits).sort((a, b) => densities[b] - densities[a])) {
    if (fits(item)) take(item);
  }
  const chosen: number[] = [];
  for (let item = 0; item < isChosen.length; item++) if (isChosen[item]) chosen.push(item);
  return chosen;
}

/**
 * Dynamic programming over an expanding core (Pisinger, "A minimal algorithm for the 0-1 knapsack
 * problem", Operations Research, 1997). It starts from the items before the break item and tries
 * changes in the order of their distance from it. Weights and profits below are relative to that
 * start.
 */
class CoreSearch {
  private readonly packed: Int32Array;
  private readonly density: number;
  private readonly sides: readonly [additions: Side, removals: Side];
  private readonly room: number;
  private readonly packedProfit: number;
  private readonly itemLists = new ItemLists();
  private readonly states = new States(this.itemLists);
  private bestProfit = 0;
  private bestLists: readonly number[] = [];
  /** A choice is worth finding only if its profit exceeds this. */
  private threshold: number;
  private work = 0;
  private readonly inCore: Uint8Array;
  /** The cardinality bound, once it has been worked out. */
  private profitCap = Infinity;

  constructor(
    private readonly items: Int32Array,
    private readonly profits: Float64Array,
    private readonly weights: Float64Array,
    private readonly densities: Float64Array,
    capacity: number,
    private readonly tolerance: number,
  ) {
    const { packed, density, before, after } = splitAtBreak(items, densities, weights, capacity);
    this.packed = packed;
    this.inCore = new Uint8Array(profits.length);
    this.density = density;
    this.room = capacity - totalOf(packed, weights);
    this.packedProfit = totalOf(packed, profits);
    this.threshold = tolerance * this.packedProfit;
    const isUnfixed = (item: number): boolean => this.isUnfixed(item);
    this.sides = [
      new Side(1, after, densities, isUnfixed),
      new Side(-1, before, densities, isUnfixed),
    ];
  }

  /** @returns Per item, 1 if it is chosen. */
  run(nodeBudget: number): Uint8Array {
    const { states } = this;
    let nextPairing = FIRST_PAIRING;
    for (
      let step = 0;
      states.count > 0 && this.canImprove(step) && this.work < nodeBudget;
      step++
    ) {
      const item = this.itemAt(step);
      if (item === NONE || !this.isUnfixed(item)) continue;
      this.branch(states, step, this.boundAfter(step));
      this.inCore[item] = 1;
      this.complete(0, 0, NONE);
      if (this.work >= nextPairing && states.count >= FIRST_PAIRING) {
        this.pairWithSingles();
        if (this.meetInTheMiddle(step)) break;
        this.applyCardinalityBound();
        nextPairing = 2 * this.work;
      }
    }
    const isChosen = new Uint8Array(this.profits.length);
    for (const item of this.packed) isChosen[item] = 1;
    for (const list of this.bestLists)
      for (const item of this.itemLists.itemsOf(list)) isChosen[item] ^= 1;
    return isChosen;
  }

  /** Even steps add an item and odd steps take one out. NONE where that side has run out. */
  private itemAt(step: number): number {
    return this.sides[step & 1].at(step >> 1);
  }

  /** Whether the steps from this one on can still find something. */
  private canImprove(step: number): boolean {
    if (Math.min(this.room * this.density, this.profitCap) <= this.threshold) return false;
    return this.itemAt(step) !== NONE || this.itemAt(step + 1) !== NONE;
  }

  /** Variable fixing: whether the LP bound stays above the threshold if `item` changes sides. */
  private isUnfixed(item: number): boolean {
    const loss = Math.abs(this.profits[item] - this.density * this.weights[item]);
    return this.room * this.density - loss > this.threshold;
  }

  /** Tests whether a state can pass the threshold with fractions of the items after `step`. */
  private boundAfter(step: number): (weight: number, profit: number) => boolean {
    const addition = this.sides[0].at((step >> 1) + 1);
    const removal = this.sides[1].at((step + 1) >> 1);
    const gain = addition === NONE ? 0 : this.densities[addition];
    const loss = removal === NONE ? Infinity : this.densities[removal];
    const { room, threshold } = this;
    return (weight, profit) => profit + (room - weight) * (weight > room ? loss : gain) > threshold;
  }

  private branch(
    states: States,
    step: number,
    isPromising: (weight: number, profit: number) => boolean,
  ): void {
    const item = this.itemAt(step);
    const { sign } = this.sides[step & 1];
    this.work += states.count;
    states.branch(item, sign * this.weights[item], sign * this.profits[item], isPromising);
  }

  /** Joins changes from outside the core with the best state that then fits. */
  private complete(weight: number, profit: number, list: number): void {
    const { weights, profits, lists } = this.states.columns;
    const state = firstAbove(weights, this.room - weight, 0, this.states.count) - 1;
    if (state < 0 || profits[state] + profit <= this.bestProfit) return;
    this.bestProfit = profits[state] + profit;
    this.bestLists = [lists[state], list];
    this.threshold = this.bestProfit + this.tolerance * (this.packedProfit + this.bestProfit);
  }

  /** One change from far outside the core can fill a room that the core's own items cannot. */
  private pairWithSingles(): void {
    const { items, weights, profits } = this;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (this.inCore[item] || !this.isUnfixed(item)) continue;
      const sign = index < this.packed.length ? -1 : 1;
      this.complete(sign * weights[item], sign * profits[item], this.itemLists.extend(NONE, item));
    }
  }

  private applyCardinalityBound(): void {
    if (this.profitCap < Infinity || this.work < WORK_BEFORE_CARDINALITY_BOUND * this.items.length)
      return;
    const { profits, weights } = this;
    const isUnfixed = (item: number): boolean => this.isUnfixed(item);
    const removable = this.packed.filter(isUnfixed);
    const capacity = this.room + totalOf(removable, weights);
    const bound = cardinalityBound(this.items.filter(isUnfixed), profits, weights, capacity);
    this.profitCap = bound - totalOf(removable, profits);
  }

  /**
   * Where densities tie, bounds prune nothing until a choice fills the room almost exactly. Meeting
   * in the middle (Horowitz and Sahni, Journal of the ACM, 1974) finds one among the square of the
   * number of states.
   * @returns Whether that covered all the remaining items, which ends the search.
   */
  private meetInTheMiddle(lastStep: number): boolean {
    const { count, columns } = this.states;
    const others = new States(this.itemLists);
    const workLimit = this.work + 4 * count;
    let step = lastStep + 1;
    for (; this.work < workLimit && this.canImprove(step); step++) {
      if (this.itemAt(step) === NONE) continue;
      const canShrink = this.sides[1].at((step + 1) >> 1) !== NONE;
      const heaviest = canShrink ? Infinity : this.room - columns.weights[0];
      this.branch(others, step, (weight) => weight <= heaviest);
    }
    const { weights, profits, lists } = others.columns;
    for (let other = 0; other < others.count; other++) {
      this.complete(weights[other], profits[other], lists[other]);
    }
    return !this.canImprove(step);
  }
}
