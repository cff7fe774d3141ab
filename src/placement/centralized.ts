import { emptyPlacement } from '../model/placement.js';
import { keepCached } from './centralized/keep-cached.js';
import { optimise } from './centralized/optimise.js';
import { savingsOf, type Savings } from './centralized/savings.js';
import { Deadline } from './deadline.js';
import type { Problem, Solution, SolverOptions } from './problem.js';

/** The best placement found within a budget of counted work, with a proven lower bound. */
export async function centralized(
  problem: Problem,
  options: SolverOptions = {},
): Promise<Solution> {
  if (problem.demand.total === 0) {
    return { placement: keepCached(problem, emptyPlacement(problem.network.nodes.length)) };
  }
  const deadline = new Deadline(options.timeLimit);
  const savings = savingsOf(problem);
  const best = await optimise(savings, options, deadline);
  return {
    placement: keepCached(problem, best.placement()),
    lowerBound: delayLowerBound(problem, savings, best.upperBound),
    tailSaving(node, perByte) {
      const price = (best.boundMultipliers?.[node] ?? 0) * problem.demand.total;
      const { storage } = problem.network.nodes[node];
      return perByte * storage - Math.min(perByte, price) * savings.storage[node];
    },
    work: { operations: best.counter.work },
  };
}

/**
 * Turns an upper bound on the saving into a lower bound on the delay. It leaves a margin for routes
 * that the delivery rule takes as ties, and for rounding: a sum of n terms of one sign is off by at
 * most n times EPSILON.
 */
function delayLowerBound(
  { demand }: Problem,
  { baseline, assignmentCopies }: Savings,
  upperBound: number,
): number {
  const terms = demand.places.length + assignmentCopies.length;
  const margin = (4e-12 + 2 * terms * Number.EPSILON) * (baseline + upperBound);
  return Math.max(0, baseline - upperBound - margin);
}
