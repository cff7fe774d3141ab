import { sum } from '../../core/arrays.js';
import { Random } from '../../core/random.js';
import { Beam } from './beam.js';
import { holderSetsOf, holdSets, type HolderSets } from './holder-sets.js';
import type { Incumbent } from './incumbent.js';
import { regroup, SMALLEST_GROUP } from './regroup.js';
import { cachingNodes, type Savings } from './savings.js';
import { settle, type Market } from './storage-prices.js';

/** Beyond these, listing every set of holders costs more than its tighter bound is worth. */
const MOST_SETS = 2 ** 20;
const MOST_NODES = 30;
/** Handling an item at all costs as much as this many sets. */
const SETS_PER_ITEM = 20;

const COOLING = 3;
const MOST_COOLINGS = 16;
/** The guide's temperature in successive beams, as a share of the gap per node. */
const WARMTHS = [0.02, 0.05, 0.015, 0.1, 0.03, 0.2];
const FIRST_WIDTH = 16;
/** Bounds the memory of a beam: its width times its items and axes. */
const MOST_STATES = 2e7;

/** Each item's slots; undefined if there are too many sets of them to list. */
export function slotsByItem(savings: Savings): number[][] | undefined {
  const { pairStarts, offerStarts, offerSlots, slotCount } = savings;
  if (cachingNodes(savings).length > MOST_NODES) return undefined;
  const items: number[][] = [];
  for (let item = 0, setCount = 0; item + 1 < pairStarts.length; item++) {
    const [from, to] = [offerStarts[pairStarts[item]], offerStarts[pairStarts[item + 1]]];
    const slots = new Set(offerSlots.subarray(from, to));
    slots.delete(slotCount);
    setCount += 2 ** slots.size + SETS_PER_ITEM;
    if (setCount > MOST_SETS) return undefined;
    items.push([...slots]);
  }
  return items;
}

/**
 * For few nodes: prices storage, which proves a limit, and then searches by ever wider beams.
 * @param seeksOptimum Spends far more work, and all of it on beams, since only they can prove one.
 */
export async function searchHolderSets(
  incumbent: Incumbent,
  items: readonly number[][],
  seeksOptimum: boolean,
): Promise<void> {
  const { search, meter, savings } = incumbent;
  const sets = holderSetsOf(search, items);
  const axes = sets.nodes.length;
  const markets = await coolingMarkets(sets, incumbent);
  const proof = markets.reduce((best, market) => (market.limit < best.limit ? market : best));
  const prices = new Float64Array(savings.storage.length);
  sets.nodes.forEach((node, axis) => (prices[node] = proof.prices[axis]));
  // A content without a slot might be in the best placement, and only the prices allow for that.
  const isComplete = savings.floorPrices.every((price) => price === 0);
  const regroups = !seeksOptimum && axes > SMALLEST_GROUP;
  const usual = seeksOptimum ? 3e8 : 2e6 + 1e4 * Math.min(axes, 10) ** 4;
  const firstWork = meter.work;
  const workLimit = (): number => firstWork + incumbent.budget(usual);
  const widest = Math.max(FIRST_WIDTH, MOST_STATES / (items.length + 4 * axes));
  const random = new Random('regroup');

  for (let round = 0, width = FIRST_WIDTH; await incumbent.wantsMore(); round++) {
    const before = meter.work;
    const gap = proof.limit - incumbent.saving;
    const temperature = (WARMTHS[round % WARMTHS.length] * gap) / axes;
    const warmer = markets.findLast((market) => market.temperature >= temperature) ?? markets[0];
    const guide = settle(sets, warmer.prices, temperature, meter);
    // A placement that is somewhat worse than the best is a fresh start for regrouping.
    const tolerated = regroups ? 3 * gap : gap;
    const { choice, limit } = new Beam(sets, { proof, guide, tolerated, width }, meter).run();
    holdSets(search, sets, choice);
    await incumbent.consider();
    if (isComplete) incumbent.prove(Math.max(incumbent.saving, limit));
    const beamWork = meter.work - before;
    if (regroups && round > 0) await regroup(incumbent, prices, workLimit(), random);

    const growth = Math.min(regroups ? 1.5 : 4, (workLimit() - meter.work) / beamWork);
    if (round > 0 && (growth < 1 || width >= widest)) return;
    width = Math.ceil(Math.min(widest, width * Math.max(1, growth)));
  }
}

/** Markets at falling temperatures, until their limit is as low as is worth proving. */
async function coolingMarkets(sets: HolderSets, incumbent: Incumbent): Promise<Market[]> {
  const { storage, floorPrices, items } = sets;
  const most = sum(items.map(({ savings }) => savings.reduce((a, b) => Math.max(a, b))));
  const saving = Math.max(incumbent.saving, 1e-3 * most);
  let prices: Float64Array = floorPrices.map(
    (floor, axis) => floor + saving / (2 * storage.length * storage[axis]),
  );
  let temperature = (0.1 * saving) / items.length;
  const markets: Market[] = [];
  do {
    const market = settle(sets, prices, temperature, incumbent.meter);
    const progress = (markets.at(-1)?.limit ?? Infinity) - market.limit;
    markets.push(market);
    incumbent.prove(market.limit);
    if (Math.abs(progress) < 0.01 * incumbent.gap) break;
    prices = market.prices;
    temperature /= COOLING;
  } while (markets.length < MOST_COOLINGS && (await incumbent.wantsMore()));
  return markets;
}
