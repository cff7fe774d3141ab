import { sum } from '../../core/arrays.js';
import type { PlaceRoute } from '../../model/delivery.js';
import { optimise } from '../centralized/optimise.js';
import { savingsOf } from '../centralized/savings.js';
import type { Deadline } from '../deadline.js';
import { marginalSecondsPerByte } from './congestion.js';
import type { QueueingIncumbent } from './queueing-incumbent.js';

const MIN_SOLVES = 3;
const MAX_SOLVES = 16;
const SOLVING_WORK = 1.5e8;
/** The next solve undoes much of each one, so they can be rough. */
const ROUGH_SOLVE = { gap: 0.005, effort: 0.01 };

/**
 * The method of successive averages, as in traffic assignment (Sheffi, "Urban Transportation
 * Networks", 1985): solves the static model repeatedly, with each link costing its marginal delay
 * at the mean of the loads so far.
 * @returns The number of solves.
 */
export async function solveAtMarginalCosts(
  incumbent: QueueingIncumbent,
  effort: number,
  deadline: Deadline,
): Promise<number> {
  const { problem } = incumbent;
  const { channels } = problem.network;
  const { routes } = problem.delivery;
  let { placement: current, loads: meanLoads } = incumbent.best;
  let solves = 0;
  for (let work = 0; solves < MAX_SOLVES * effort && (await deadline.mayContinue()); solves++) {
    if (solves >= MIN_SOLVES && work > SOLVING_WORK * effort) break;
    const marginalCost = (hop: number): number =>
      marginalSecondsPerByte(channels[hop], incumbent.rateScale * meanLoads[hop], incumbent.knee);
    const perByte = routes.map(({ fetch }) => sum(fetch.hops.map(marginalCost)));
    const cost = (route: PlaceRoute, bytes: number): number =>
      route.latency + bytes * perByte[route.id];
    const best = await optimise(savingsOf({ ...problem, current }, cost), ROUGH_SOLVE, deadline);
    current = best.placement();
    const loads = incumbent.update(current);
    meanLoads = meanLoads.map((mean, hop) => mean + (loads[hop] - mean) / (solves + 2));
    work += best.counter.work;
  }
  return solves;
}
