import { firstAbove, sum } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { Beam } from './beam.js';
import { holderSetsOf, holdSets } from './holder-sets.js';
import { ROUNDING, type Incumbent } from './incumbent.js';
import type { LocalSearch } from './local-search.js';
import { cachingNodes } from './savings.js';
import { settle } from './storage-prices.js';

export const SMALLEST_GROUP = 3;
const LARGEST_GROUP = 5;
/** Per group, the most contents that are placed anew, times its nodes. */
const MOST_OPEN_SLOTS = 500;
/** Beside what a node holds, as many other contents compete for it, but at least this many. */
const FEWEST_CHALLENGERS = 24;
const WIDTH = 48;
const FAILURES_PER_NODE = 3;

/**
 * Improves what the incumbent's search holds by placing the contents of a few related nodes anew,
 * again and again, until that has long failed or the work has reached `workLimit`.
 * @param prices Per node, a guess at the price of a byte.
 */
export async function regroup(
  incumbent: Incumbent,
  prices: Float64Array,
  workLimit: number,
  random: Random,
): Promise<void> {
  const { search, meter, savings } = incumbent;
  const nodes = cachingNodes(savings);
  const patience = FAILURES_PER_NODE * nodes.length;
  for (let failures = 0; failures < patience && meter.work < workLimit; failures++) {
    if (!(await incumbent.wantsMore())) break;
    const size = SMALLEST_GROUP + random.integer(LARGEST_GROUP - SMALLEST_GROUP + 1);
    const group = groupAround(search, nodes[random.integer(nodes.length)], size, random);
    const temperature = (0.1 * Math.exp(random.uniform(-1, 1)) * incumbent.gap) / nodes.length;
    if (placeAnew(incumbent, openSlots(search, group, random), prices, temperature)) failures = -1;
  }
  await incumbent.consider();
}

/** Up to `size` nodes that compete for the same requests. */
function groupAround(search: LocalSearch, node: number, size: number, random: Random): number[] {
  const { slotStarts, slotNodes } = search.savings;
  const group = [node];
  for (let trial = 0; trial < 8 * size && group.length < size; trial++) {
    const member = group[random.integer(group.length)];
    const slot = slotStarts[member] + random.integer(slotStarts[member + 1] - slotStarts[member]);
    const rival = slotNodes[search.rivalOf(slot, random)];
    if (!group.includes(rival)) group.push(rival);
  }
  return group;
}

/** By item, the group's slots for a sample of what it holds and of what it would gain most by. */
function openSlots(search: LocalSearch, group: readonly number[], random: Random): number[][] {
  const { slotStarts, slotContents, slotSizes } = search.savings;
  const contents = new Set<number>();
  for (const node of group) {
    const [from, to] = [slotStarts[node], slotStarts[node + 1]];
    const gains = new Float64Array(to - from);
    let heldCount = 0;
    for (let slot = from; slot < to; slot++) {
      heldCount += search.held[slot];
      gains[slot - from] = search.held[slot] ? Infinity : search.gainOf(slot) / slotSizes[slot];
    }
    const count = Math.min(gains.length, heldCount + Math.max(heldCount, FEWEST_CHALLENGERS));
    const least = gains.toSorted()[gains.length - count];
    gains.forEach((gain, index) => gain >= least && contents.add(slotContents[from + index]));
  }
  const sample = [...contents];
  random.shuffle(sample);
  return sample.slice(0, MOST_OPEN_SLOTS / group.length).map((content) =>
    group.flatMap((node) => {
      const slot = firstAbove(slotContents, content, slotStarts[node], slotStarts[node + 1]) - 1;
      return slot >= slotStarts[node] && slotContents[slot] === content ? [slot] : [];
    }),
  );
}

/** @returns Whether the open slots now save more. */
function placeAnew(
  { search, meter, savings }: Incumbent,
  open: readonly number[][],
  prices: Float64Array,
  temperature: number,
): boolean {
  const before = Int32Array.from(open, (slots) =>
    slots.reduce((set, slot, bit) => set | (search.held[slot] << bit), 0),
  );
  const sets = holderSetsOf(search, open);
  const savingOf = (choice: Int32Array): number =>
    sum(sets.items.map((item, index) => item.savings[choice[index]]));
  const toBeat = savingOf(before) + ROUNDING * savings.baseline;
  meter.work += 500 * open.length;

  if (sets.storage.every((room) => room > 0)) {
    const guess = Float64Array.from(sets.nodes, (node) => prices[node]);
    const warm = settle(sets, guess, 4 * temperature, meter);
    const market = settle(sets, warm.prices, temperature, meter);
    const tolerated = market.limit - toBeat;
    if (tolerated > 0) {
      const settings = { proof: market, guide: market, tolerated, width: WIDTH };
      const { choice } = new Beam(sets, settings, meter).run();
      holdSets(search, sets, choice);
      const fits = sets.nodes.every((node) => search.room[node] >= 0);
      if (fits && savingOf(choice) > toBeat) return true;
    }
  }
  holdSets(search, sets, before);
  return false;
}
