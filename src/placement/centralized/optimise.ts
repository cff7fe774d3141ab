import type { Deadline } from '../deadline.js';
import type { SolverOptions } from '../problem.js';
import { Incumbent } from './incumbent.js';
import { WorkCounter } from './work-counter.js';
import { relaxAndRound, searchRelaxation } from './relaxation-search.js';
import type { Savings } from './savings.js';
import { searchHolderSets, copiesByItem } from './set-search.js';

/** With no more copies than this, the default gap is 0. */
const MAX_COPIES_FOR_EXACT = 64;
/** With this many copies of an item, a round of the relaxation costs far less than listing sets. */
const MANY_COPIES = 8;

/** Starts from what is cached, and searches by the method that suits the number of nodes. */
export async function optimise(
  savings: Savings,
  { gap, effort = 1 }: SolverOptions,
  deadline: Deadline,
): Promise<Incumbent> {
  const isSmall = savings.copyCount <= MAX_COPIES_FOR_EXACT;
  const incumbent = new Incumbent(
    savings,
    new WorkCounter(deadline),
    effort,
    gap ?? (isSmall ? 0 : undefined),
  );
  incumbent.search.load(Uint8Array.from(savings.copyBonuses, Math.sign));
  await incumbent.polishAndUpdate();
  const items = copiesByItem(savings);
  if (savings.copyCount === 0) incumbent.tightenBound(0);
  else if (!items) await searchRelaxation(incumbent);
  else {
    if (items.some(({ length }) => length >= MANY_COPIES)) await relaxAndRound(incumbent);
    if (!incumbent.meetsTargetGap) await searchHolderSets(incumbent, items, isSmall);
  }
  return incumbent;
}
