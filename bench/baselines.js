import loadHighs from 'highs';
import { range, sum } from '../dist/core/arrays.js';
import { Random } from '../dist/core/random.js';
import { planFills } from '../dist/placement/fill-plan.js';
import { knapsack } from '../dist/placement/knapsack.js';
import { placementPolicies } from '../dist/placement/policies.js';
import { paperProblem } from '../test/placement/instances.js';
import { cpuSeconds, round, show } from './measure.js';
import { nearestNeighbours } from './solvers/families.js';

/** Tied request counts and byte sizes, beside HiGHS at the same tolerance. */
async function knapsacks() {
  const highs = await loadHighs();
  const random = new Random('knapsack');
  for (const count of [200, 2000]) {
    const weights = Float64Array.from(range(count), () => 1e8 + random.integer(2e8));
    const profits = weights.map((weight) => weight * (1 + random.integer(3)));
    const capacity = Math.round(sum(weights) / 10);
    const row = (values) =>
      range(count)
        .map((item) => `${values[item] / 1e6} x${item}`)
        .join(' + ');
    const binaries = range(count)
      .map((item) => `x${item}`)
      .join(' ');
    const program = `Maximize\n${row(profits)}\nSubject To\n${row(weights)} <= ${capacity / 1e6}\nBinary\n${binaries}\nEnd`;
    const options = { output_flag: false, mip_rel_gap: 1e-6, time_limit: 5 };
    const theirs = await cpuSeconds(() => highs.solve(program, options), 1);
    const ours =
      (await cpuSeconds(() => range(20).map(() => knapsack(profits, weights, capacity)))) / 20;
    const detail = `${round(1000 * ours)} against ${round(1000 * theirs)} ms`;
    show(`knapsack of ${count} items against HiGHS (cut at 5 s)`, theirs / ours, 'times as fast', {
      atLeast: 10,
      detail,
    });
  }
}

/** Shows the CPU seconds of one solve, and gives them with the placement. */
async function timed(name, size, problem) {
  let solution;
  const solve = async () => (solution = await placementPolicies[name].solve(problem, {}));
  const seconds = await cpuSeconds(solve, 1);
  show(`${name}, ${size} (one run)`, seconds, 's');
  return { placement: solution.placement, seconds };
}

async function timedPlan(problem, target, budget) {
  let plan;
  const seconds = await cpuSeconds(() => (plan = planFills(problem, target, budget)), 1);
  return { seconds, detail: `${sum(plan.map(({ length }) => length))} steps` };
}

/** Plans from `greedy`'s placement, which has almost nothing in common with the targets. */
async function fillPlans() {
  const large = nearestNeighbours({
    nodes: 1000,
    contents: 100_000,
    pairs: 5e6,
    rule: 'neighbour-first',
  });
  const size = '1,000 x 100,000';
  const problem = { ...large, current: (await timed('greedy', size, large)).placement };
  await timed('most-foa', size, large);
  const allStorage = sum(large.network.nodes.map(({ storage }) => storage));

  let solved;
  for (const [name, atMost] of [['centralized', 1], ['distributed', 1], ['locally-optimal']]) {
    solved = await timed(name, size, large);
    const { seconds, detail } = await timedPlan(problem, solved.placement, allStorage);
    show(
      'its fill plan, with a budget for every change',
      seconds / solved.seconds,
      'x the solver',
      {
        atMost,
        detail: `${round(seconds)} s, ${detail}`,
      },
    );
  }
  for (const [label, budget] of [
    ['no budget', Infinity],
    ['1 TB', 1e12],
  ]) {
    const { seconds, detail } = await timedPlan(problem, solved.placement, budget);
    show(`its fill plan, ${label} (one run)`, seconds, 's', { detail });
  }
}

export default async function run() {
  await knapsacks();
  await timed('exhaustive', '2 x 15', paperProblem({ nodes: 2, contents: 15, storage: 2e9 }));
  for (const nodes of [5, 10]) {
    await timed(
      'paper-centralized',
      `${nodes} x 200`,
      paperProblem({ nodes, contents: 200, storage: 10e9 }),
    );
  }
  const medium = nearestNeighbours({ nodes: 100, contents: 10_000, rule: 'neighbour-first' });
  for (const name of ['guaranteed-greedy', 'paper-distributed'])
    await timed(name, '100 x 10,000', medium);
  await fillPlans();
}
