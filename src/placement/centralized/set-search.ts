import { sum } from '../../core/arrays.js';
import { Random } from '../../core/random.js';
import { BeamSearch } from './beam.js';
import { holderSetsOf, holdSets, type HolderSets } from './holder-sets.js';
import type { Incumbent } from './incumbent.js';
import { searchLargeNeighbourhoods, MIN_GROUP_SIZE } from './large-neighbourhood.js';
import { cachingNodes, type Savings } from './savings.js';
import { solveStorageDual, type StorageDual } from './storage-dual.js';

/** Beyond these, listing every set of holders costs more than its tighter bound is worth. */
const MAX_SETS = 2 ** 20;
const MAX_NODES = 30;
/** Handling an item at all costs as much as this many sets. */
const SETS_PER_ITEM = 20;

const COOLING_FACTOR = 3;
const MAX_COOLINGS = 16;
/** The heuristic dual's temperature in successive beams, as a share of the gap per node. */
const TEMPERATURE_SHARES = [0.02, 0.05, 0.015, 0.1, 0.03, 0.2];
const FIRST_WIDTH = 16;
/** Bounds the memory of a beam: its width times its items and axes. */
const MAX_STATES = 2e7;

/** Each item's copies; undefined if there are too many sets of them to list. */
export function copiesByItem(savings: Savings): number[][] | undefined {
  const { pairStarts, assignmentStarts, assignmentCopies, copyCount } = savings;
  if (cachingNodes(savings).length > MAX_NODES) return undefined;
  const items: number[][] = [];
  for (let item = 0, setCount = 0; item + 1 < pairStarts.length; item++) {
    const [from, to] = [assignmentStarts[pairStarts[item]], assignmentStarts[pairStarts[item + 1]]];
    const copies = new Set(assignmentCopies.subarray(from, to));
    copies.delete(copyCount);
    setCount += 2 ** copies.size + SETS_PER_ITEM;
    if (setCount > MAX_SETS) return undefined;
    items.push([...copies]);
  }
  return items;
}

/**
 * For few nodes: solves the storage dual, which proves an upper bound, and then searches by ever
 * wider beams.
 * @param seeksOptimum Spends far more work, and all of it on beams, since only they can prove one.
 */
export async function searchHolderSets(
  incumbent: Incumbent,
  items: readonly number[][],
  seeksOptimum: boolean,
): Promise<void> {
  const { search, counter, savings } = incumbent;
  const sets = holderSetsOf(search, items);
  const axisCount = sets.nodes.length;
  const duals = await cooledDuals(sets, incumbent);
  const bounding = duals.reduce((best, dual) => (dual.upperBound < best.upperBound ? dual : best));
  const multipliers = new Float64Array(savings.storage.length);
  sets.nodes.forEach((node, axis) => (multipliers[node] = bounding.multipliers[axis]));
  // A beam's bound ignores contents that were screened out; only the dual's covers them.
  const isComplete = savings.minMultipliers.every((multiplier) => multiplier === 0);
  const usesNeighbourhoods = !seeksOptimum && axisCount > MIN_GROUP_SIZE;
  const nominal = seeksOptimum ? 3e8 : 2e6 + 1e4 * Math.min(axisCount, 10) ** 4;
  const firstWork = counter.work;
  const workLimit = (): number => firstWork + incumbent.budget(nominal);
  const widest = Math.max(FIRST_WIDTH, MAX_STATES / (items.length + 4 * axisCount));
  const random = new Random('regroup');

  for (let round = 0, width = FIRST_WIDTH; await incumbent.shouldContinue(); round++) {
    const before = counter.work;
    const gap = bounding.upperBound - incumbent.saving;
    const temperature = (TEMPERATURE_SHARES[round % TEMPERATURE_SHARES.length] * gap) / axisCount;
    const warmer = duals.findLast((dual) => dual.temperature >= temperature) ?? duals[0];
    const heuristic = solveStorageDual(sets, warmer.multipliers, temperature, counter);
    // A placement somewhat worse than the best is a fresh start for the neighbourhood search.
    const maxLoss = usesNeighbourhoods ? 3 * gap : gap;
    const { choice, upperBound } = new BeamSearch(
      sets,
      { bounding, heuristic, maxLoss, width },
      counter,
    ).run();
    holdSets(search, sets, choice);
    await incumbent.polishAndUpdate();
    if (isComplete) incumbent.tightenBound(Math.max(incumbent.saving, upperBound));
    const beamWork = counter.work - before;
    if (usesNeighbourhoods && round > 0)
      await searchLargeNeighbourhoods(incumbent, multipliers, workLimit(), random);

    const growth = Math.min(usesNeighbourhoods ? 1.5 : 4, (workLimit() - counter.work) / beamWork);
    if (round > 0 && (growth < 1 || width >= widest)) return;
    width = Math.ceil(Math.min(widest, width * Math.max(1, growth)));
  }
}

/** Continuation: duals at falling temperatures, until the bound hardly improves. */
async function cooledDuals(sets: HolderSets, incumbent: Incumbent): Promise<StorageDual[]> {
  const { storage, minMultipliers, items } = sets;
  const most = sum(items.map(({ savings }) => savings.reduce((a, b) => Math.max(a, b))));
  const saving = Math.max(incumbent.saving, 1e-3 * most);
  let multipliers: Float64Array = minMultipliers.map(
    (floor, axis) => floor + saving / (2 * storage.length * storage[axis]),
  );
  let temperature = (0.1 * saving) / items.length;
  const duals: StorageDual[] = [];
  do {
    const dual = solveStorageDual(sets, multipliers, temperature, incumbent.counter);
    const progress = (duals.at(-1)?.upperBound ?? Infinity) - dual.upperBound;
    duals.push(dual);
    incumbent.tightenBound(dual.upperBound);
    if (Math.abs(progress) < 0.01 * incumbent.gap) break;
    multipliers = dual.multipliers;
    temperature /= COOLING_FACTOR;
  } while (duals.length < MAX_COOLINGS && (await incumbent.shouldContinue()));
  return duals;
}
