import { firstAbove } from '../core/arrays.js';
import { NONE } from '../core/ids.js';
import { greatestCommonDivisor } from '../core/integers.js';
import { Side, splitAtBreak, totalOf } from './knapsack/break-split.js';
import { countBound } from './knapsack/count-bound.js';
import { States, Trails } from './knapsack/states.js';

interface KnapsackOptions {
  /** Stop once no choice can have more profit than this share above the best found. */
  readonly tolerance?: number;
  /** Stop after about this many states, with the best choice found. */
  readonly nodeBudget?: number;
}

/** With fewer states the plain search ends sooner than pairing pays. */
const FIRST_PAIRING = 128;
/** The work per item after which the search has earned the cost of the count bound. */
const WORK_BEFORE_COUNT_BOUND = 4;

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
  const chosen = search.run(nodeBudget);

  // The tolerance may leave out small items that still fit.
  let room = capacity;
  for (const item of chosen) room -= weights[item];
  const small = items.filter((item) => weights[item] <= room && !chosen.has(item));
  for (const item of small.sort((a, b) => densities[b] - densities[a])) {
    if (weights[item] > room) continue;
    chosen.add(item);
    room -= weights[item];
  }
  return Array.from(Int32Array.from(chosen).sort());
}

/**
 * Dynamic programming over an expanding core, after Pisinger. It starts from the items before the
 * break item and tries changes in the order of their distance from it. Weights and profits below
 * are relative to that start.
 */
class CoreSearch {
  private readonly packed: Int32Array;
  private readonly density: number;
  private readonly sides: readonly [additions: Side, removals: Side];
  private readonly room: number;
  private readonly packedProfit: number;
  private readonly trails = new Trails();
  private readonly states = new States(this.trails);
  private bestProfit = 0;
  private bestTrails: readonly number[] = [];
  /** A choice is worth finding only if its profit exceeds this. */
  private target: number;
  private work = 0;
  private readonly inCore: Uint8Array;
  /** The count bound, once it has been worked out. */
  private ceiling = Infinity;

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
    this.target = tolerance * this.packedProfit;
    const matters = (item: number): boolean => this.matters(item);
    this.sides = [new Side(1, after, densities, matters), new Side(-1, before, densities, matters)];
  }

  run(nodeBudget: number): Set<number> {
    const { states } = this;
    let nextPairing = FIRST_PAIRING;
    for (let step = 0; states.count > 0 && this.remains(step) && this.work < nodeBudget; step++) {
      const item = this.itemAt(step);
      if (item === NONE || !this.matters(item)) continue;
      this.branch(states, step, this.boundAfter(step));
      this.inCore[item] = 1;
      this.complete(0, 0, NONE);
      if (this.work >= nextPairing && states.count >= FIRST_PAIRING) {
        this.pairWithSingles();
        if (this.pairBeyond(step)) break;
        this.lowerCeiling();
        nextPairing = 2 * this.work;
      }
    }
    const chosen = new Set(this.packed);
    for (const item of this.bestTrails.flatMap((trail) => this.trails.itemsOf(trail))) {
      if (!chosen.delete(item)) chosen.add(item);
    }
    return chosen;
  }

  /** Even steps add an item and odd steps take one out. NONE where that side has run out. */
  private itemAt(step: number): number {
    return this.sides[step & 1].at(step >> 1);
  }

  /** Whether the steps from this one on can still find something. */
  private remains(step: number): boolean {
    if (Math.min(this.room * this.density, this.ceiling) <= this.target) return false;
    return this.itemAt(step) !== NONE || this.itemAt(step + 1) !== NONE;
  }

  /** Whether the fractional bound stays above the target when `item` changes sides. */
  private matters(item: number): boolean {
    const loss = Math.abs(this.profits[item] - this.density * this.weights[item]);
    return this.room * this.density - loss > this.target;
  }

  /** Tests whether a state can pass the target with fractions of the items after `step`. */
  private boundAfter(step: number): (weight: number, profit: number) => boolean {
    const addition = this.sides[0].at((step >> 1) + 1);
    const removal = this.sides[1].at((step + 1) >> 1);
    const gain = addition === NONE ? 0 : this.densities[addition];
    const loss = removal === NONE ? Infinity : this.densities[removal];
    const { room, target } = this;
    return (weight, profit) => profit + (room - weight) * (weight > room ? loss : gain) > target;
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
  private complete(weight: number, profit: number, trail: number): void {
    const { weights, profits, trails } = this.states.columns;
    const state = firstAbove(weights, this.room - weight, 0, this.states.count) - 1;
    if (state < 0 || profits[state] + profit <= this.bestProfit) return;
    this.bestProfit = profits[state] + profit;
    this.bestTrails = [trails[state], trail];
    this.target = this.bestProfit + this.tolerance * (this.packedProfit + this.bestProfit);
  }

  /** One change from far outside the core can fill a room that the core's own items cannot. */
  private pairWithSingles(): void {
    const { items, weights, profits } = this;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (this.inCore[item] || !this.matters(item)) continue;
      const sign = index < this.packed.length ? -1 : 1;
      this.complete(sign * weights[item], sign * profits[item], this.trails.extend(NONE, item));
    }
  }

  private lowerCeiling(): void {
    if (this.ceiling < Infinity || this.work < WORK_BEFORE_COUNT_BOUND * this.items.length) return;
    const { profits, weights } = this;
    const matters = (item: number): boolean => this.matters(item);
    const removable = this.packed.filter(matters);
    const capacity = this.room + totalOf(removable, weights);
    const bound = countBound(this.items.filter(matters), profits, weights, capacity);
    this.ceiling = bound - totalOf(removable, profits);
  }

  /**
   * Where densities tie, bounds prune nothing until a choice fills the room almost exactly. Meeting
   * in the middle finds one among the square of the number of states.
   * @returns Whether that covered all the remaining items, which ends the search.
   */
  private pairBeyond(lastStep: number): boolean {
    const { count, columns } = this.states;
    const others = new States(this.trails);
    const workLimit = this.work + 4 * count;
    let step = lastStep + 1;
    for (; this.work < workLimit && this.remains(step); step++) {
      if (this.itemAt(step) === NONE) continue;
      const canShrink = this.sides[1].at((step + 1) >> 1) !== NONE;
      const heaviest = canShrink ? Infinity : this.room - columns.weights[0];
      this.branch(others, step, (weight) => weight <= heaviest);
    }
    const { weights, profits, trails } = others.columns;
    for (let other = 0; other < others.count; other++) {
      this.complete(weights[other], profits[other], trails[other]);
    }
    return !this.remains(step);
  }
}
