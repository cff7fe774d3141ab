import { sum } from '../../core/arrays.js';
import { Random } from '../../core/random.js';
import type { PlaceRoute } from '../../model/delivery.js';
import { ORIGIN } from '../../model/network.js';
import { Screening } from '../centralized/screening.js';
import type { Deadline } from '../deadline.js';
import type { Problem } from '../problem.js';
import { Annealing } from './annealing.js';
import type { QueueingIncumbent } from './queueing-incumbent.js';

const ANNEALING_WORK = 1e7;
const WORK_PER_CANDIDATE = 5e3;
/** The first temperatures of successive runs, as shares of what dropping a content costs. */
const START_TEMPERATURES = [0.003, 0.015, 0.1, 0.5, 2, 0.1, 0.5, 2, 8, 0.5];
const FINAL_TEMPERATURE_SHARE = 0.02;
const STAGES = 10;

/**
 * Anneals on the queueing model itself. This splits load among similar links, where each solve at
 * fixed costs puts it all on the cheapest.
 * @returns The number of moves tried.
 */
export async function anneal(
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
  const runs = runWork > 0 ? Math.round(budget / runWork) : 0;
  let moves = 0;
  for (const startTemperature of START_TEMPERATURES.slice(0, runs)) {
    const state = incumbent.loadedPlacement();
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
