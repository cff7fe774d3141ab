import { emptyPlacement } from '../model/placement.js';
import { Incumbent } from './centralized/incumbent.js';
import { keepCached } from './centralized/keep-cached.js';
import { Meter } from './centralized/meter.js';
import { searchRelaxation } from './centralized/relaxation-search.js';
import { savingsOf, type Savings } from './centralized/savings.js';
import { searchHolderSets, slotsByItem } from './centralized/set-search.js';
import { Pace } from './pace.js';
import type { Problem, Solution, SolverOptions } from './problem.js';

/** With no more slots than this, the default gap is 0. */
const SMALL = 64;

/** The best placement that counted work can find, with a proven bound on how much better any is. */
export async function centralized(
  problem: Problem,
  { gap, effort = 1, timeLimit }: SolverOptions = {},
): Promise<Solution> {
  if (problem.demand.total === 0) {
    return { placement: keepCached(problem, emptyPlacement(problem.network.nodes.length)) };
  }
  const meter = new Meter(new Pace(timeLimit));
  const savings = savingsOf(problem);
  const isSmall = savings.slotCount <= SMALL;
  const incumbent = new Incumbent(savings, meter, effort, gap ?? (isSmall ? 0 : undefined));
  incumbent.search.load(Uint8Array.from(savings.slotBonuses, Math.sign));
  await incumbent.consider();

  const items = slotsByItem(savings);
  if (items) await searchHolderSets(incumbent, items, isSmall);
  else await searchRelaxation(incumbent);
  return {
    placement: keepCached(problem, incumbent.placement()),
    lowerBound: boundOf(problem, savings, incumbent.limit),
    work: { operations: meter.work },
  };
}

/**
 * Leaves a margin for rounding, which a sum of n terms of one sign can be off by n halves of
 * EPSILON, and for routes that the delivery rule takes as ties.
 */
function boundOf({ demand }: Problem, { baseline, offerSlots }: Savings, limit: number): number {
  const terms = demand.cells.length + offerSlots.length;
  const margin = (4e-12 + 2 * terms * Number.EPSILON) * (baseline + limit);
  return Math.max(0, baseline - limit - margin);
}
