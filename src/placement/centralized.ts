import { emptyPlacement, type Placement } from '../model/placement.js';
import { Incumbent } from './centralized/incumbent.js';
import { keepCached } from './centralized/keep-cached.js';
import { searchByRequestPrices } from './centralized/request-prices.js';
import { savingsOf, type Savings } from './centralized/savings.js';
import { Pace } from './pace.js';
import type { Problem, Solution, SolverOptions } from './problem.js';

/** The best placement that counted work can find, with a proven bound on how much better any is. */
export async function centralized(
  problem: Problem,
  { gap, effort = 1, timeLimit }: SolverOptions = {},
): Promise<Solution> {
  if (problem.demand.total === 0) {
    return { placement: keepCached(problem, emptyPlacement(problem.network.nodes.length)) };
  }
  const pace = new Pace(timeLimit);
  const savings = savingsOf(problem);
  const incumbent = new Incumbent(savings, pace, gap);
  await incumbent.consider(Uint8Array.from(savings.slotBonuses, Math.sign));
  const steps = await searchByRequestPrices(savings, incumbent, effort, pace);
  return {
    placement: keepCached(problem, placementOf(savings, incumbent.held)),
    lowerBound: Math.max(0, savings.baseline * (1 - 1e-9) - incumbent.limit),
    work: { steps },
  };
}

function placementOf({ storage, slotNodes, slotContents }: Savings, held: Uint8Array): Placement {
  const placement = Array.from(storage, (): number[] => []);
  held.forEach((isHeld, slot) => isHeld && placement[slotNodes[slot]].push(slotContents[slot]));
  return placement;
}
