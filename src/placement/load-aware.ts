import { InputError } from '../core/errors.js';
import { centralized } from './centralized.js';
import { Deadline } from './deadline.js';
import { anneal } from './load-aware/annealing-schedule.js';
import { QueueingIncumbent } from './load-aware/queueing-incumbent.js';
import { solveAtMarginalCosts } from './load-aware/successive-averages.js';
import type { Problem, Solution, SolverOptions } from './problem.js';

/** Where queueing adds less than this share to the time on links, there is nothing to gain. */
const NEGLIGIBLE_QUEUEING = 1e-3;

/**
 * Minimises the queueing model's delay on shared links, under the problem's delivery rule. It
 * starts from `centralized` and only ever takes what that model finds better.
 */
export async function loadAware(problem: Problem, options: SolverOptions = {}): Promise<Solution> {
  const { rate = problem.requestRate, effort = 1, timeLimit } = options;
  if (rate === undefined) {
    throw new InputError(
      'The policy load-aware needs a request rate, and demand alone has no time scale. Give the ' +
        'policy a rate over all cells, such as {policy: load-aware, rate: 100/h}, or add requests.',
      { key: 'rate' },
    );
  }
  const deadline = new Deadline(timeLimit);
  const { placement } = await centralized(problem, options);
  const work = { solves: 1, moves: 0 };
  if (rate === 0 || problem.demand.total === 0) return { placement, work };
  const incumbent = new QueueingIncumbent(problem, rate, placement);
  if (incumbent.best.delay <= (1 + NEGLIGIBLE_QUEUEING) * incumbent.best.idleDelay)
    return { placement, work };

  work.solves += await solveAtMarginalCosts(incumbent, effort, deadline);
  work.moves = await anneal(incumbent, effort, deadline);
  const state = incumbent.loadedPlacement();
  state.keepUnusedOnlyIfCached();
  return { placement: state.toPlacement(), work };
}
