import { range, sum } from '../../core/arrays.js';
import { NONE } from '../../core/ids.js';
import { greatestCommonDivisor } from '../../core/integers.js';
import { idleTime } from '../../model/routes.js';
import type { Placement } from '../../model/placement.js';
import type { Problem } from '../problem.js';
import { Screening, type RouteCost } from './screening.js';

/**
 * A problem as flat arrays, in seconds of mean delay saved against empty caches. It has the form of
 * facility location, with copies as the facilities and pairs as the clients.
 *
 * - A *copy* is a content at a node where it might be worth holding. Copies are grouped by node.
 * - An *item* is a content that has a copy.
 * - A *pair* is a place's demand for an item. Pairs are grouped by item.
 * - An *assignment* is a copy that can serve a pair. A pair's are in the delivery rule's order.
 *
 * A pair's last assignment is the origin's, which saves nothing and whose copy is `copyCount`.
 * Groups are compressed sparse rows: those of kind b in group a run from `bStarts[a]` up to
 * `bStarts[a + 1]`.
 */
export interface Savings {
  /** The mean delay with empty caches. */
  readonly baseline: number;
  /** Per node, the bytes that its copies can fill. */
  readonly storage: Float64Array;
  /**
   * Per node, the most that a content without a copy there could save per byte. A storage
   * multiplier of at least this makes a bound hold for those contents too.
   */
  readonly minMultipliers: Float64Array;
  readonly copyCount: number;
  readonly copyStarts: Int32Array;
  readonly copyNodes: Int32Array;
  readonly copyContents: Int32Array;
  readonly copySizes: Float64Array;
  /** Per copy, a negligible extra saving if it is cached already, which breaks ties. */
  readonly copyBonuses: Float64Array;
  readonly pairStarts: Int32Array;
  readonly assignmentStarts: Int32Array;
  readonly assignmentCopies: Int32Array;
  readonly assignmentSavings: Float64Array;
}

/** All bonuses together, as a share of the baseline. */
const BONUS = 1e-11;

export function savingsOf(problem: Problem, cost: RouteCost = idleTime): Savings {
  const { network, sizes, demand } = problem;
  const screening = new Screening(problem, cost);
  const { baseline, minMultipliers, copyCounts, pairCount, assignmentCount } = screening;

  const copyStarts = new Int32Array(copyCounts.length + 1);
  copyCounts.forEach((count, node) => (copyStarts[node + 1] = copyStarts[node] + count));
  const copyCount = copyStarts[copyCounts.length];
  const copyNodes = new Int32Array(copyCount);
  const copyContents = new Int32Array(copyCount);
  const copySizes = new Float64Array(copyCount);
  const pairStarts = [0];
  const assignmentStarts = new Int32Array(pairCount + 1);
  const assignmentCopies = new Int32Array(assignmentCount + pairCount);
  const assignmentSavings = new Float64Array(assignmentCount + pairCount);

  const nextCopy = copyStarts.slice();
  const copyAt = new Int32Array(copyCounts.length).fill(NONE);
  const usable = new Float64Array(copyCounts.length);
  let pairs = 0;
  let assignments = 0;
  screening.forEachItem((content, nodes) => {
    const size = sizes[content];
    for (const node of nodes) {
      const copy = (copyAt[node] = nextCopy[node]++);
      copyNodes[copy] = node;
      copyContents[copy] = content;
      copySizes[copy] = size;
      usable[node] += size;
    }
    for (let pair = demand.starts[content]; pair < demand.starts[content + 1]; pair++) {
      const routes = screening.rankings[demand.places[pair]].of(size);
      const share = demand.weights[pair] / demand.total;
      const fromOrigin = cost(routes[routes.length - 1], size);
      for (let rank = 0; rank < routes.length - 1; rank++) {
        if (copyAt[routes[rank].source] === NONE) continue;
        assignmentCopies[assignments] = copyAt[routes[rank].source];
        assignmentSavings[assignments++] = share * (fromOrigin - cost(routes[rank], size));
      }
      if (assignments === assignmentStarts[pairs]) continue;
      assignmentCopies[assignments++] = copyCount;
      assignmentStarts[++pairs] = assignments;
    }
    pairStarts.push(pairs);
    for (const node of nodes) copyAt[node] = NONE;
  });

  const unit = commonUnit(problem);
  const fillable = (bytes: number): number => bytes - (bytes % unit);
  return {
    baseline,
    storage: usable.map((bytes, node) => fillable(Math.min(bytes, network.nodes[node].storage))),
    minMultipliers,
    copyCount,
    copyStarts,
    copyNodes,
    copyContents,
    copySizes,
    copyBonuses: bonusesOf(problem.current ?? [], copyStarts, copyContents, BONUS * baseline),
    pairStarts: Int32Array.from(pairStarts),
    assignmentStarts: assignmentStarts.subarray(0, pairs + 1),
    assignmentCopies: assignmentCopies.subarray(0, assignments),
    assignmentSavings: assignmentSavings.subarray(0, assignments),
  };
}

function bonusesOf(
  current: Placement,
  copyStarts: Int32Array,
  copyContents: Int32Array,
  total: number,
): Float64Array {
  const bonuses = new Float64Array(copyContents.length);
  const each = total / sum(current.map(({ length }) => length));
  current.forEach((contents, node) => {
    const cached = new Set(contents);
    for (let copy = copyStarts[node]; copy < copyStarts[node + 1]; copy++) {
      if (cached.has(copyContents[copy])) bonuses[copy] = each;
    }
  });
  return bonuses;
}

/**
 * The greatest common divisor of the sizes in demand. Storage beyond a multiple of it cannot be
 * used, and would loosen the bounds.
 */
function commonUnit({ sizes, demand }: Problem): number {
  let unit = 0;
  for (let content = 0; content < sizes.length && unit !== 1; content++) {
    if (demand.starts[content] === demand.starts[content + 1]) continue;
    unit = greatestCommonDivisor(unit, sizes[content]);
  }
  return unit || 1;
}

/** The nodes that have a copy. */
export function cachingNodes({ storage }: Savings): number[] {
  return range(storage.length).filter((node) => storage[node] > 0);
}
