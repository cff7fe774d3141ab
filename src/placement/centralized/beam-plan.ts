import { Cholesky } from './cholesky.js';
import {
  lowestBit,
  priceSets,
  surplusBuffer,
  type HolderSets,
  type ItemSets,
} from './holder-sets.js';
import type { Meter } from './meter.js';
import { Usage, type Market } from './storage-prices.js';

/** One set of holders for an item. */
export interface Option {
  readonly set: number;
  /** The same as bits by axis. */
  readonly axisBits: number;
  /** By the proving prices, how much less surplus it has than the item's best set. */
  readonly loss: number;
  /** The same by the guiding prices. */
  readonly guideLoss: number;
}

interface Choice {
  /** Among the items of the holder sets. */
  readonly index: number;
  readonly item: ItemSets;
  /** By rising loss. */
  readonly options: readonly Option[];
}

/** The choice for one item, and what is known of the items that come after it. */
export interface Stage extends Choice {
  /** Per axis, the fewest and the most bytes that the later items take, and the smallest of them. */
  readonly least: Float64Array;
  readonly most: Float64Array;
  readonly smallest: Float64Array;
  /** Their usage in the guiding market. */
  readonly mean: Float64Array;
  readonly covariance: Cholesky;
}

export interface BeamSettings {
  /** Its prices measure losses, which prove what cannot be better. */
  readonly proof: Market;
  /** Its prices and chances tell what is promising. */
  readonly guide: Market;
  /** Only placements that lose less than this are sought. */
  readonly tolerated: number;
  /** The most partial placements kept at a time. */
  readonly width: number;
}

export interface BeamPlan {
  /** The items that have only one option. */
  readonly settled: readonly Choice[];
  readonly stages: readonly Stage[];
  /** No set that is left out loses less. */
  readonly leastOmittedLoss: number;
}

const FEWEST_OPTIONS = 32;

/**
 * Lists each item's best sets, and orders the items so that the small and undecided ones come
 * last, where they can fill the nodes exactly.
 */
export function planBeam(sets: HolderSets, settings: BeamSettings, meter: Meter): BeamPlan {
  const { proof, guide, tolerated, width } = settings;
  const surpluses = surplusBuffer(sets);
  const guideSurpluses = surplusBuffer(sets);
  const mostOptions = Math.max(FEWEST_OPTIONS, width >> 1);
  let leastOmittedLoss = tolerated;
  const choices = sets.items.map((item, index) => {
    const best = priceSets(item, proof.prices, surpluses);
    const guideBest = priceSets(item, guide.prices, guideSurpluses);
    const tolerable: number[] = [];
    for (let set = 0; set < item.savings.length; set++) {
      if (best - surpluses[set] <= tolerated) tolerable.push(set);
    }
    tolerable.sort((a, b) => surpluses[b] - surpluses[a]);
    meter.work += 100 + 2 * item.savings.length + 30 * tolerable.length;
    if (tolerable.length > mostOptions) {
      leastOmittedLoss = Math.min(leastOmittedLoss, best - surpluses[tolerable[mostOptions]]);
      tolerable.length = mostOptions;
    }
    let mass = 0;
    const options = tolerable.map((set) => {
      const guideLoss = guideBest - guideSurpluses[set];
      mass += Math.exp(-guideLoss / guide.temperature);
      return { set, axisBits: axisBitsOf(item, set), loss: best - surpluses[set], guideLoss };
    });
    return { index, item, options, lateness: Math.log(Math.max(1, mass)) / item.size };
  });
  const open = choices.filter(({ options }) => options.length > 1);
  open.sort((a, b) => b.lateness - a.lateness);
  return {
    settled: choices.filter(({ options }) => options.length === 1),
    stages: stagesOf(sets, open, new Usage(sets, guide.prices, guide.temperature, meter)),
    leastOmittedLoss,
  };
}

function axisBitsOf({ axes }: ItemSets, set: number): number {
  let bits = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) bits |= 1 << axes[lowestBit(rest)];
  return bits;
}

function stagesOf(sets: HolderSets, lastFirst: readonly Choice[], usage: Usage): Stage[] {
  const axes = sets.storage.length;
  const least = new Float64Array(axes);
  const most = new Float64Array(axes);
  const smallest = new Float64Array(axes).fill(Infinity);
  const stages = lastFirst.map(({ index, item, options }) => {
    const stage = {
      index,
      item,
      options,
      least: least.slice(),
      most: most.slice(),
      smallest: smallest.slice(),
      mean: usage.mean.slice(),
      covariance: new Cholesky(usage.covariance, axes),
    };
    usage.add(item);
    const always = options.reduce((bits, { axisBits }) => bits & axisBits, -1);
    const ever = options.reduce((bits, { axisBits }) => bits | axisBits, 0);
    for (const axis of item.axes) {
      if ((always >> axis) & 1) least[axis] += item.size;
      if (((ever >> axis) & 1) === 0) continue;
      most[axis] += item.size;
      smallest[axis] = Math.min(smallest[axis], item.size);
    }
    return stage;
  });
  return stages.reverse();
}
