import { firstAbove, sum } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { BeamSearch } from './beam.js';
import { holderSetsOf, holdSets } from './holder-sets.js';
import { ROUNDING, type Incumbent } from './incumbent.js';
import type { LocalSearch } from './local-search.js';
import { cachingNodes } from './savings.js';
import { solveStorageDual } from './storage-dual.js';

export const MIN_GROUP_SIZE = 3;
const MAX_GROUP_SIZE = 5;
/** Per group, the most contents that are placed anew, times its nodes. */
const MAX_OPEN_COPIES = 500;
/** Beside what a node holds, as many other contents compete for it, but at least this many. */
const MIN_UNHELD_CONTENTS = 24;
const BEAM_WIDTH = 48;
const FAILURES_PER_NODE = 3;

/**
 * Large neighbourhood search (Shaw, CP 1998) on what the incumbent's search holds: it frees the
 * copies of a few related nodes and places them anew by beam search, until that has failed many
 * times in a row or the work has reached `workLimit`.
 * @param multipliers Per node, a guess at its storage multiplier.
 */
export async function searchLargeNeighbourhoods(
  incumbent: Incumbent,
  multipliers: Float64Array,
  workLimit: number,
  random: Random,
): Promise<void> {
  const { search, counter, savings } = incumbent;
  const nodes = cachingNodes(savings);
  const patience = FAILURES_PER_NODE * nodes.length;
  for (let failures = 0; failures < patience && counter.work < workLimit; failures++) {
    if (!(await incumbent.shouldContinue())) break;
    const size = MIN_GROUP_SIZE + random.integer(MAX_GROUP_SIZE - MIN_GROUP_SIZE + 1);
    const group = groupAround(search, nodes[random.integer(nodes.length)], size, random);
    const temperature = (0.1 * Math.exp(random.uniform(-1, 1)) * incumbent.gap) / nodes.length;
    if (reoptimise(incumbent, openCopies(search, group, random), multipliers, temperature))
      failures = -1;
  }
  await incumbent.polishAndUpdate();
}

/** Up to `size` nodes that compete for the same requests. */
function groupAround(search: LocalSearch, node: number, size: number, random: Random): number[] {
  const { copyStarts, copyNodes } = search.savings;
  const group = [node];
  for (let trial = 0; trial < 8 * size && group.length < size; trial++) {
    const member = group[random.integer(group.length)];
    const copy = copyStarts[member] + random.integer(copyStarts[member + 1] - copyStarts[member]);
    const competitor = copyNodes[search.randomCompetitor(copy, random)];
    if (!group.includes(competitor)) group.push(competitor);
  }
  return group;
}

/** By item, the group's copies of a sample of the contents that it holds or would gain most by. */
function openCopies(search: LocalSearch, group: readonly number[], random: Random): number[][] {
  const { copyStarts, copyContents, copySizes } = search.savings;
  const contents = new Set<number>();
  for (const node of group) {
    const [from, to] = [copyStarts[node], copyStarts[node + 1]];
    const gains = new Float64Array(to - from);
    let heldCount = 0;
    for (let copy = from; copy < to; copy++) {
      heldCount += search.held[copy];
      gains[copy - from] = search.held[copy] ? Infinity : search.gainOf(copy) / copySizes[copy];
    }
    const count = Math.min(gains.length, heldCount + Math.max(heldCount, MIN_UNHELD_CONTENTS));
    const least = gains.toSorted()[gains.length - count];
    gains.forEach((gain, index) => gain >= least && contents.add(copyContents[from + index]));
  }
  const sample = [...contents];
  random.shuffle(sample);
  return sample.slice(0, MAX_OPEN_COPIES / group.length).map((content) =>
    group.flatMap((node) => {
      const copy = firstAbove(copyContents, content, copyStarts[node], copyStarts[node + 1]) - 1;
      return copy >= copyStarts[node] && copyContents[copy] === content ? [copy] : [];
    }),
  );
}

/** @returns Whether the open copies now save more. */
function reoptimise(
  { search, counter, savings }: Incumbent,
  open: readonly number[][],
  multipliers: Float64Array,
  temperature: number,
): boolean {
  const before = Int32Array.from(open, (copies) =>
    copies.reduce((set, copy, bit) => set | (search.held[copy] << bit), 0),
  );
  const sets = holderSetsOf(search, open);
  const savingOf = (choice: Int32Array): number =>
    sum(sets.items.map((item, index) => item.savings[choice[index]]));
  const toBeat = savingOf(before) + ROUNDING * savings.baseline;
  counter.work += 500 * open.length;

  if (sets.storage.every((room) => room > 0)) {
    const guess = Float64Array.from(sets.nodes, (node) => multipliers[node]);
    const warm = solveStorageDual(sets, guess, 4 * temperature, counter);
    const dual = solveStorageDual(sets, warm.multipliers, temperature, counter);
    const maxLoss = dual.upperBound - toBeat;
    if (maxLoss > 0) {
      const settings = { bounding: dual, heuristic: dual, maxLoss, width: BEAM_WIDTH };
      const { choice } = new BeamSearch(sets, settings, counter).run();
      holdSets(search, sets, choice);
      const fits = sets.nodes.every((node) => search.room[node] >= 0);
      if (fits && savingOf(choice) > toBeat) return true;
    }
  }
  holdSets(search, sets, before);
  return false;
}
