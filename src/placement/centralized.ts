import { emptyPlacement } from '../model/placement.js';
import { keepCached } from './centralized/keep-cached.js';
import { optimise } from './centralized/optimise.js';
import { savingsOf, type Savings } from './centralized/savings.js';
import { Pace } from './pace.js';
import type { Problem, Solution, SolverOptions } from './problem.js';

/** The best placement that counted work can find, with a proven bound on how much better any is. */
export async function centralized(
  problem: Problem,
  options: SolverOptions = {},
): Promise<Solution> {
  if (problem.demand.total === 0) {
    return { placement: keepCached(problem, emptyPlacement(problem.network.nodes.length)) };
  }
  const pace = new Pace(options.timeLimit);
  const savings = savingsOf(problem);
  const best = await optimise(savings, options, pace);
  return {
    placement: keepCached(problem, best.placement()),
    lowerBound: boundOf(problem, savings, best.limit),
    work: { operations: best.meter.work },
  };
}

/**
 * Leaves a margin for routes that the delivery rule takes as ties, and for rounding: a sum of n
 * terms of one sign is off by at most n times EPSILON.
 */
function boundOf({ demand }: Problem, { baseline, offerSlots }: Savings, limit: number): number {
  const terms = demand.cells.length + offerSlots.length;
  const margin = (4e-12 + 2 * terms * Number.EPSILON) * (baseline + limit);
  return Math.max(0, baseline - limit - margin);
}
