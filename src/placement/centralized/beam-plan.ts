import { Cholesky } from './cholesky.js';
import {
  lowestBit,
  reducedProfits,
  profitBuffer,
  type HolderSets,
  type ItemSets,
} from './holder-sets.js';
import type { WorkCounter } from './work-counter.js';
import { StorageUsage, type StorageDual } from './storage-dual.js';

/** One set of holders for an item. */
interface SetOption {
  readonly set: number;
  /** The same as bits by axis. */
  readonly axisBits: number;
  /** Its reduced cost by the bounding dual: how far it falls short of the item's best set. */
  readonly loss: number;
  /** The same by the heuristic dual. */
  readonly heuristicLoss: number;
}

interface ItemOptions {
  /** Among the items of the holder sets. */
  readonly index: number;
  readonly item: ItemSets;
  /** By rising loss. */
  readonly options: readonly SetOption[];
}

/** One item's options, and what is known of the items that come after it. */
export interface Stage extends ItemOptions {
  /** Per axis, the fewest and the most bytes that the later items take, and the smallest of them. */
  readonly minBytes: Float64Array;
  readonly maxBytes: Float64Array;
  readonly minSize: Float64Array;
  /** The mean and covariance of the bytes that they take, by the heuristic dual. */
  readonly mean: Float64Array;
  readonly covariance: Cholesky;
}

export interface BeamSettings {
  /** Gives the losses by which states are pruned, so its bound should be the tightest. */
  readonly bounding: StorageDual;
  /** Ranks the states that are left. */
  readonly heuristic: StorageDual;
  /** Only placements that lose less than this are sought. */
  readonly maxLoss: number;
  /** The most partial placements kept at a time. */
  readonly width: number;
}

export interface BeamPlan {
  /** The items that have only one option. */
  readonly settled: readonly ItemOptions[];
  readonly stages: readonly Stage[];
  /** No set that is left out loses less. */
  readonly leastOmittedLoss: number;
}

const MIN_OPTIONS = 32;

/**
 * Lists each item's best sets, and orders the items so that the small and undecided ones come
 * last, where they can fill the nodes exactly.
 */
export function planBeam(sets: HolderSets, settings: BeamSettings, counter: WorkCounter): BeamPlan {
  const { bounding, heuristic, maxLoss, width } = settings;
  const profits = profitBuffer(sets);
  const heuristicProfits = profitBuffer(sets);
  const maxOptions = Math.max(MIN_OPTIONS, width >> 1);
  let leastOmittedLoss = maxLoss;
  const choices = sets.items.map((item, index) => {
    const best = reducedProfits(item, bounding.multipliers, profits);
    const heuristicBest = reducedProfits(item, heuristic.multipliers, heuristicProfits);
    const eligible: number[] = [];
    for (let set = 0; set < item.savings.length; set++) {
      if (best - profits[set] <= maxLoss) eligible.push(set);
    }
    eligible.sort((a, b) => profits[b] - profits[a]);
    counter.work += 100 + 2 * item.savings.length + 30 * eligible.length;
    if (eligible.length > maxOptions) {
      leastOmittedLoss = Math.min(leastOmittedLoss, best - profits[eligible[maxOptions]]);
      eligible.length = maxOptions;
    }
    let mass = 0;
    const options = eligible.map((set) => {
      const heuristicLoss = heuristicBest - heuristicProfits[set];
      mass += Math.exp(-heuristicLoss / heuristic.temperature);
      return {
        set,
        axisBits: axisBitsOf(item, set),
        loss: best - profits[set],
        heuristicLoss,
      };
    });
    return { index, item, options, entropyPerByte: Math.log(Math.max(1, mass)) / item.size };
  });
  const open = choices.filter(({ options }) => options.length > 1);
  open.sort((a, b) => b.entropyPerByte - a.entropyPerByte);
  return {
    settled: choices.filter(({ options }) => options.length === 1),
    stages: stagesOf(
      sets,
      open,
      new StorageUsage(sets, heuristic.multipliers, heuristic.temperature, counter),
    ),
    leastOmittedLoss,
  };
}

function axisBitsOf({ axes }: ItemSets, set: number): number {
  let bits = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) bits |= 1 << axes[lowestBit(rest)];
  return bits;
}

function stagesOf(
  sets: HolderSets,
  lastFirst: readonly ItemOptions[],
  usage: StorageUsage,
): Stage[] {
  const axisCount = sets.storage.length;
  const minBytes = new Float64Array(axisCount);
  const maxBytes = new Float64Array(axisCount);
  const minSize = new Float64Array(axisCount).fill(Infinity);
  const stages = lastFirst.map(({ index, item, options }) => {
    const stage = {
      index,
      item,
      options,
      minBytes: minBytes.slice(),
      maxBytes: maxBytes.slice(),
      minSize: minSize.slice(),
      mean: usage.mean.slice(),
      covariance: new Cholesky(usage.covariance, axisCount),
    };
    usage.add(item);
    const always = options.reduce((bits, { axisBits }) => bits & axisBits, -1);
    const ever = options.reduce((bits, { axisBits }) => bits | axisBits, 0);
    for (const axis of item.axes) {
      if ((always >> axis) & 1) minBytes[axis] += item.size;
      if (((ever >> axis) & 1) === 0) continue;
      maxBytes[axis] += item.size;
      minSize[axis] = Math.min(minSize[axis], item.size);
    }
    return stage;
  });
  return stages.reverse();
}
