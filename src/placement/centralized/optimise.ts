import type { Pace } from '../pace.js';
import type { SolverOptions } from '../problem.js';
import { Incumbent } from './incumbent.js';
import { Meter } from './meter.js';
import { relaxAndRound, searchRelaxation } from './relaxation-search.js';
import type { Savings } from './savings.js';
import { searchHolderSets, slotsByItem } from './set-search.js';

/** With no more slots than this, the default gap is 0. */
const SMALL = 64;
/** With this many slots to an item, a round of the relaxation costs far less than listing sets. */
const MANY_SLOTS = 8;

/** Starts from what is cached, and searches by the method that suits the number of nodes. */
export async function optimise(
  savings: Savings,
  { gap, effort = 1 }: SolverOptions,
  pace: Pace,
): Promise<Incumbent> {
  const isSmall = savings.slotCount <= SMALL;
  const incumbent = new Incumbent(
    savings,
    new Meter(pace),
    effort,
    gap ?? (isSmall ? 0 : undefined),
  );
  incumbent.search.load(Uint8Array.from(savings.slotBonuses, Math.sign));
  await incumbent.consider();
  const items = slotsByItem(savings);
  if (savings.slotCount === 0) incumbent.prove(0);
  else if (!items) await searchRelaxation(incumbent);
  else {
    if (items.some(({ length }) => length >= MANY_SLOTS)) await relaxAndRound(incumbent);
    if (!incumbent.isGoodEnough) await searchHolderSets(incumbent, items, isSmall);
  }
  return incumbent;
}
