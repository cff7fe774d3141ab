import { range, sum } from '../../core/arrays.js';
import { NONE } from '../../core/ids.js';
import { greatestCommonDivisor } from '../../core/integers.js';
import { idleTime, type Route } from '../../model/network.js';
import type { Placement } from '../../model/placement.js';
import type { Problem } from '../problem.js';
import { Screening } from './screening.js';

/**
 * A problem as flat arrays, in seconds of mean delay saved against empty caches.
 *
 * - A *slot* is a node and a content that it might be worth holding there. Slots lie by node.
 * - An *item* is a content with a slot.
 * - A *pair* is a cell's demand for an item. Pairs lie by item.
 * - An *offer* is a slot that can serve a pair. A pair's offers lie in the delivery rule's order,
 *   and end with the origin's, which saves nothing and whose slot is `slotCount`.
 *
 * The things of kind b that belong to a thing a are `bStarts[a]` up to `bStarts[a + 1]`.
 */
export interface Savings {
  /** The mean delay with empty caches. */
  readonly baseline: number;
  /** Per node, the bytes that its slots can fill. */
  readonly storage: Float64Array;
  /** Per node, the most that a content without a slot there could save per byte. */
  readonly floorPrices: Float64Array;
  readonly slotCount: number;
  readonly slotStarts: Int32Array;
  readonly slotNodes: Int32Array;
  readonly slotContents: Int32Array;
  readonly slotSizes: Float64Array;
  /** Per slot, a negligible extra saving if it is cached already, which breaks ties. */
  readonly slotBonuses: Float64Array;
  readonly pairStarts: Int32Array;
  readonly offerStarts: Int32Array;
  readonly offerSlots: Int32Array;
  readonly offerSavings: Float64Array;
}

/** The seconds that a request of `bytes` costs on a route. */
export type RouteCost = (route: Route, bytes: number) => number;

/** All bonuses together, as a share of the baseline. */
const BONUS = 1e-11;

export function savingsOf(problem: Problem, cost: RouteCost = idleTime): Savings {
  const { network, sizes, demand } = problem;
  const screening = new Screening(problem, cost);
  const { baseline, floorPrices, slotCounts, pairCount, offerCount } = screening;

  const slotStarts = new Int32Array(slotCounts.length + 1);
  slotCounts.forEach((count, node) => (slotStarts[node + 1] = slotStarts[node] + count));
  const slotCount = slotStarts[slotCounts.length];
  const slotNodes = new Int32Array(slotCount);
  const slotContents = new Int32Array(slotCount);
  const slotSizes = new Float64Array(slotCount);
  const pairStarts = [0];
  const offerStarts = new Int32Array(pairCount + 1);
  const offerSlots = new Int32Array(offerCount + pairCount);
  const offerSavings = new Float64Array(offerCount + pairCount);

  const nextSlot = slotStarts.slice();
  const slotAt = new Int32Array(slotCounts.length).fill(NONE);
  const usable = new Float64Array(slotCounts.length);
  let pairs = 0;
  let offers = 0;
  screening.forEachItem((content, nodes) => {
    const size = sizes[content];
    for (const node of nodes) {
      const slot = (slotAt[node] = nextSlot[node]++);
      slotNodes[slot] = node;
      slotContents[slot] = content;
      slotSizes[slot] = size;
      usable[node] += size;
    }
    for (let pair = demand.starts[content]; pair < demand.starts[content + 1]; pair++) {
      const routes = screening.rankings[demand.cells[pair]].of(size);
      const share = demand.weights[pair] / demand.total;
      const fromOrigin = cost(routes[routes.length - 1], size);
      for (let rank = 0; rank < routes.length - 1; rank++) {
        if (slotAt[routes[rank].source] === NONE) continue;
        offerSlots[offers] = slotAt[routes[rank].source];
        offerSavings[offers++] = share * (fromOrigin - cost(routes[rank], size));
      }
      if (offers === offerStarts[pairs]) continue;
      offerSlots[offers++] = slotCount;
      offerStarts[++pairs] = offers;
    }
    pairStarts.push(pairs);
    for (const node of nodes) slotAt[node] = NONE;
  });

  const unit = commonUnit(problem);
  const fillable = (bytes: number): number => bytes - (bytes % unit);
  return {
    baseline,
    storage: usable.map((bytes, node) => fillable(Math.min(bytes, network.nodes[node].storage))),
    floorPrices,
    slotCount,
    slotStarts,
    slotNodes,
    slotContents,
    slotSizes,
    slotBonuses: bonusesOf(problem.current ?? [], slotStarts, slotContents, BONUS * baseline),
    pairStarts: Int32Array.from(pairStarts),
    offerStarts: offerStarts.subarray(0, pairs + 1),
    offerSlots: offerSlots.subarray(0, offers),
    offerSavings: offerSavings.subarray(0, offers),
  };
}

function bonusesOf(
  current: Placement,
  slotStarts: Int32Array,
  slotContents: Int32Array,
  total: number,
): Float64Array {
  const bonuses = new Float64Array(slotContents.length);
  const each = total / sum(current.map(({ length }) => length));
  current.forEach((contents, node) => {
    const cached = new Set(contents);
    for (let slot = slotStarts[node]; slot < slotStarts[node + 1]; slot++) {
      if (cached.has(slotContents[slot])) bonuses[slot] = each;
    }
  });
  return bonuses;
}

/** Divides the size of every content in demand. A bound that counts on the rest is loose. */
function commonUnit({ sizes, demand }: Problem): number {
  let unit = 0;
  for (let content = 0; content < sizes.length && unit !== 1; content++) {
    if (demand.starts[content] === demand.starts[content + 1]) continue;
    unit = greatestCommonDivisor(unit, sizes[content]);
  }
  return unit || 1;
}

/** The nodes that have a slot. */
export function cachingNodes({ storage }: Savings): number[] {
  return range(storage.length).filter((node) => storage[node] > 0);
}
