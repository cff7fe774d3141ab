import { sum } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { Random } from '../core/random.js';
import { ORIGIN, type Route } from '../model/network.js';
import { centralized } from './centralized.js';
import { optimise } from './centralized/optimise.js';
import { savingsOf } from './centralized/savings.js';
import { Screening } from './centralized/screening.js';
import { Annealing } from './load-aware/annealing.js';
import { marginalSecondsPerByte } from './load-aware/congestion.js';
import { Leader } from './load-aware/leader.js';
import { LoadedPlacement } from './load-aware/loaded-placement.js';
import { Pace } from './pace.js';
import type { Problem, Solution, SolverOptions } from './problem.js';

/** Where queueing adds less than this share to the time on links, there is nothing to gain. */
const NO_LOAD = 1e-3;

const [FEWEST_SOLVES, MOST_SOLVES] = [3, 16];
const SOLVING_WORK = 1.5e8;
/** The next solve undoes much of each one, so they can be rough. */
const ROUGHLY = { gap: 0.005, effort: 0.01 };

const ANNEALING_WORK = 1e7;
const WORK_PER_CANDIDATE = 5e3;
/** The first temperatures of successive runs, as shares of what dropping a content costs. */
const HEATS = [0.003, 0.015, 0.1, 0.5, 2, 0.1, 0.5, 2, 8, 0.5];
const COOLED_TO = 0.02;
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
  const pace = new Pace(timeLimit);
  const { placement } = await centralized(problem, options);
  const work = { solves: 1, moves: 0 };
  if (rate === 0 || problem.demand.total === 0) return { placement, work };
  const leader = new Leader(problem, rate, placement);
  if (leader.best.delay <= (1 + NO_LOAD) * leader.best.idleDelay) return { placement, work };

  work.solves += await solveAtMarginalCosts(leader, effort, pace);
  work.moves = await anneal(leader, effort, pace);
  const state = new LoadedPlacement(problem, leader.congestion(), leader.best.placement);
  state.tidy();
  return { placement: state.toPlacement(), work };
}

/**
 * Solves the static model again and again, with each link charging its marginal delay at the mean
 * of the loads so far: the method of successive averages. It finds the overall shape.
 * @returns The number of solves.
 */
async function solveAtMarginalCosts(leader: Leader, effort: number, pace: Pace): Promise<number> {
  const { problem } = leader;
  const { channels, routes } = problem.network;
  let { placement: current, loads: meanLoads } = leader.best;
  let solves = 0;
  for (let work = 0; solves < MOST_SOLVES * effort && (await pace.mayContinue()); solves++) {
    if (solves >= FEWEST_SOLVES && work > SOLVING_WORK * effort) break;
    const charge = (hop: number): number =>
      marginalSecondsPerByte(channels[hop], leader.scale * meanLoads[hop], leader.knee);
    const perByte = routes.map(({ fetch }) => sum(fetch.hops.map(charge)));
    const cost = (route: Route, bytes: number): number => route.latency + bytes * perByte[route.id];
    const best = await optimise(savingsOf({ ...problem, current }, cost), ROUGHLY, pace);
    current = best.placement();
    const loads = leader.offer(current);
    meanLoads = meanLoads.map((mean, hop) => mean + (loads[hop] - mean) / (solves + 2));
    work += best.meter.work;
  }
  return solves;
}

/**
 * Anneals on the model itself. It balances links where every solve above tips them to one side.
 * @returns The number of moves tried.
 */
async function anneal(leader: Leader, effort: number, pace: Pace): Promise<number> {
  const { problem } = leader;
  const candidates = candidatesOf(problem);
  const budget = ANNEALING_WORK * effort;
  const runWork = Math.min(
    budget,
    WORK_PER_CANDIDATE * effort * sum(candidates.map(({ length }) => length)),
  );
  const random = new Random('annealing');
  let moves = 0;
  for (const heat of runWork > 0 ? HEATS.slice(0, Math.round(budget / runWork)) : []) {
    const state = new LoadedPlacement(problem, leader.congestion(), leader.best.placement);
    const annealing = new Annealing(problem, state, candidates, random);
    for (let stage = 0; stage < STAGES; stage++) {
      if (!(await pace.mayContinue())) return moves;
      const temperature = annealing.typicalChange() * heat * COOLED_TO ** (stage / (STAGES - 1));
      for (const end = state.work + runWork / STAGES; state.work < end; state.work++, moves++) {
        annealing.step(temperature);
      }
      leader.offer(state.toPlacement());
    }
  }
  return moves;
}

/** Per node, the contents that it could serve. Even a slow route may relieve a busy one. */
function candidatesOf(problem: Problem): number[][] {
  const remoteness = ({ source, cell }: Route, bytes: number): number =>
    bytes * (source === cell ? 0 : source === ORIGIN ? 2 : 1);
  const candidates = problem.network.nodes.map((): number[] => []);
  new Screening(problem, remoteness).forEachItem((content, nodes) => {
    for (const node of nodes) candidates[node].push(content);
  });
  return candidates;
}
