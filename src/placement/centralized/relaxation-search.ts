import { Random } from '../../core/random.js';
import type { Incumbent } from './incumbent.js';
import { searchLargeNeighbourhoods } from './large-neighbourhood.js';
import { DemandDual } from './demand-dual.js';

const FIRST_STEPS = 50;
const MAX_STEPS = 400;
const STEPS_PER_BOUND = 10;
const MAX_PENALTY = 0.4;
/** For the rounds and the neighbourhood search together. The first round is always made. */
const NOMINAL_WORK = 4.5e8;

/**
 * For many nodes: rounds of relaxing and rounding, each twice as long as the last, and then large
 * neighbourhood search.
 */
export async function searchRelaxation(incumbent: Incumbent): Promise<void> {
  const { savings, search, counter } = incumbent;
  const relaxation = new DemandDual(savings, incumbent.held);
  for (let steps = FIRST_STEPS; ; steps *= 2) {
    const before = counter.work;
    await relaxAndRound(incumbent, relaxation, steps);
    if (!(await incumbent.shouldContinue())) return;
    const afterNext = counter.work + 2 * (counter.work - before);
    if (afterNext > incumbent.budget(NOMINAL_WORK)) break;
    if (steps >= Math.max(MAX_STEPS, incumbent.budget(MAX_STEPS))) break;
  }
  search.load(incumbent.held);
  await searchLargeNeighbourhoods(
    incumbent,
    relaxation.storageMultipliers,
    incumbent.budget(NOMINAL_WORK),
    new Random('regroup'),
  );
}

/**
 * Solves the linear relaxation, which proves an upper bound, and rounds it by a growing concave
 * penalty on fractional values. Each of the two takes up to `steps` steps.
 */
export async function relaxAndRound(
  incumbent: Incumbent,
  relaxation = new DemandDual(incumbent.savings, incumbent.held),
  steps = FIRST_STEPS,
): Promise<void> {
  const { savings, search, counter } = incumbent;
  const step = (penalty: number): void => {
    relaxation.step(penalty);
    counter.work += savings.assignmentCopies.length + 2 * savings.copyCount;
  };
  // The first step is always taken, so that there is a bound.
  for (
    let taken = 1;
    taken === 1 || (taken <= steps && (await incumbent.shouldContinue()));
    taken++
  ) {
    step(0);
    if (taken === 1 || taken % STEPS_PER_BOUND === 0)
      incumbent.tightenBound(relaxation.upperBound(), relaxation.storageMultipliers);
  }
  if (incumbent.meetsTargetGap) return;
  for (let taken = 1; taken <= steps && (await incumbent.shouldContinue()); taken++) {
    step(MAX_PENALTY * (taken / steps) ** 2);
  }
  search.load(relaxation.rounded());
  await incumbent.polishAndUpdate();
}
