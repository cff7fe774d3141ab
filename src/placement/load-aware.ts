import { sum } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { Random } from '../core/random.js';
import { ORIGIN } from '../model/network.js';
import type { PlaceRoute } from '../model/delivery.js';
import { centralized } from './centralized.js';
import { optimise } from './centralized/optimise.js';
import { savingsOf } from './centralized/savings.js';
import { Screening } from './centralized/screening.js';
import { Annealing } from './load-aware/annealing.js';
import { marginalSecondsPerByte } from './load-aware/congestion.js';
import { QueueingIncumbent } from './load-aware/queueing-incumbent.js';
import { LoadedPlacement } from './load-aware/loaded-placement.js';
import { Deadline } from './deadline.js';
import type { Problem, Solution, SolverOptions } from './problem.js';

/** Where queueing adds less than this share to the time on links, there is nothing to gain. */
const NEGLIGIBLE_QUEUEING = 1e-3;

const MIN_SOLVES = 3;
const MAX_SOLVES = 16;
const SOLVING_WORK = 1.5e8;
/** The next solve undoes much of each one, so they can be rough. */
const ROUGH_SOLVE = { gap: 0.005, effort: 0.01 };

const ANNEALING_WORK = 1e7;
const WORK_PER_CANDIDATE = 5e3;
/** The first temperatures of successive runs, as shares of what dropping a content costs. */
const START_TEMPERATURES = [0.003, 0.015, 0.1, 0.5, 2, 0.1, 0.5, 2, 8, 0.5];
const FINAL_TEMPERATURE_SHARE = 0.02;
const STAGES = 10;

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
  const state = new LoadedPlacement(problem, incumbent.congestion(), incumbent.best.placement);
  state.keepUnusedOnlyIfCached();
  return { placement: state.toPlacement(), work };
}

/**
 * The method of successive averages, as in traffic assignment (Sheffi, "Urban Transportation
 * Networks", 1985): solves the static model repeatedly, with each link costing its marginal delay
 * at the mean of the loads so far.
 * @returns The number of solves.
 */
async function solveAtMarginalCosts(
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

/**
 * Anneals on the queueing model itself. This splits load among similar links, where each solve at
 * fixed costs puts it all on the cheapest.
 * @returns The number of moves tried.
 */
async function anneal(
  incumbent: QueueingIncumbent,
  effort: number,
  deadline: Deadline,
): Promise<number> {
  const { problem } = incumbent;
  const candidates = candidatesOf(problem);
  const budget = ANNEALING_WORK * effort;
  const runWork = Math.min(
    budget,
    WORK_PER_CANDIDATE * effort * sum(candidates.map(({ length }) => length)),
  );
  const random = new Random('annealing');
  let moves = 0;
  for (const startTemperature of runWork > 0
    ? START_TEMPERATURES.slice(0, Math.round(budget / runWork))
    : []) {
    const state = new LoadedPlacement(problem, incumbent.congestion(), incumbent.best.placement);
    const annealing = new Annealing(problem, state, candidates, random);
    for (let stage = 0; stage < STAGES; stage++) {
      if (!(await deadline.mayContinue())) return moves;
      const temperature =
        annealing.typicalChange() *
        startTemperature *
        FINAL_TEMPERATURE_SHARE ** (stage / (STAGES - 1));
      for (const end = state.work + runWork / STAGES; state.work < end; state.work++, moves++) {
        annealing.step(temperature);
      }
      incumbent.update(state.toPlacement());
    }
  }
  return moves;
}

/** Per node, the contents that it could serve. Even a slow route may relieve a busy one. */
function candidatesOf(problem: Problem): number[][] {
  const distanceCost = ({ source, cell }: PlaceRoute, bytes: number): number =>
    bytes * (source === cell ? 0 : source === ORIGIN ? 2 : 1);
  const candidates = problem.network.nodes.map((): number[] => []);
  new Screening(problem, distanceCost).forEachItem((content, nodes) => {
    for (const node of nodes) candidates[node].push(content);
  });
  return candidates;
}
