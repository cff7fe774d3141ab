import fc from 'fast-check';
import t from 'tap';
import { nearestNeighbours } from '../../bench/solvers/families.js';
import { range } from '../../dist/core/arrays.js';
import { deliveryRules } from '../../dist/model/sources.js';
import { centralized } from '../../dist/placement/centralized.js';
import { Incumbent } from '../../dist/placement/centralized/incumbent.js';
import { WorkCounter } from '../../dist/placement/centralized/work-counter.js';
import { searchRelaxation } from '../../dist/placement/centralized/relaxation-search.js';
import { savingsOf } from '../../dist/placement/centralized/savings.js';
import { exhaustive } from '../../dist/placement/exhaustive.js';
import { Deadline } from '../../dist/placement/deadline.js';
import { Rankings } from '../../dist/placement/rankings.js';
import { near } from '../support.js';
import {
  isFeasible,
  meanDelayOf,
  paperProblem,
  problemOf,
  referenceProblem,
  smallReferences,
  tinyProblem,
} from './instances.js';

const optimumOf = (problem) => meanDelayOf(problem, exhaustive(problem).placement);

/** The delay of the solution and its proven gap, after checking that both can be true. */
async function solve(problem, options) {
  const { placement, lowerBound } = await centralized(problem, options);
  const delay = meanDelayOf(problem, placement);
  if (!isFeasible(problem, placement)) throw new Error('The placement does not fit.');
  if (!(lowerBound <= delay)) throw new Error(`The bound ${lowerBound} is above ${delay}.`);
  return { placement, delay, lowerBound, gap: delay / lowerBound - 1 };
}

t.test('finds and proves the optimum of tiny problems', async (t) => {
  const withDemand = tinyProblem.filter(({ demand }) => demand.total > 0);
  const property = fc.asyncProperty(withDemand, async (problem) => {
    const { delay, lowerBound, gap } = await solve(problem);
    const optimum = optimumOf(problem);
    return delay <= optimum * (1 + 1e-12) && lowerBound <= optimum && gap < 1e-8;
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 200 }));
});

t.test('the bound for many nodes is never above the optimum either', async (t) => {
  const property = fc.asyncProperty(tinyProblem, async (problem) => {
    const savings = savingsOf(problem);
    const incumbent = new Incumbent(savings, new WorkCounter(new Deadline()), 1e-4);
    await incumbent.polishAndUpdate();
    await searchRelaxation(incumbent);
    const isValid = savings.baseline - incumbent.upperBound <= optimumOf(problem) * (1 + 1e-11);
    return isValid && isFeasible(problem, incumbent.placement());
  });
  await t.resolves(fc.assert(property, { seed: 2, numRuns: 60 }));
});

t.test('equals the exact reference optima', async (t) => {
  for (const path of smallReferences) {
    for (const rule of ['neighbour-first', 'fastest']) {
      const problem = referenceProblem(path, rule);
      const { delay, lowerBound } = await solve(problem);
      near(t, delay, problem.expected.bestKnown, 1e-9, 'delay');
      near(t, lowerBound, problem.expected.bestKnown, 1e-9, 'bound');
    }
  }
});

t.test('leaves out a content that would draw the base station to a slow link', async (t) => {
  // Holding it saves node 0 one fetch of 7.47 s, and costs the base station 2 x 5.33 s.
  const parts = { storage: [8e6, 0], links: [[0, 1, 10e6]], sizes: [8e6], demand: [[1], [2]] };
  t.same((await solve(problemOf(parts))).placement, [[], []]);
  t.same((await solve({ ...problemOf(parts), current: [[0], []] })).placement, [[], []]);
  t.same((await solve(problemOf({ ...parts, rule: 'fastest' }))).placement, [[0], []]);
});

t.test('proves a small gap on many nodes, under every rule and with latencies', async (t) => {
  for (const rule of deliveryRules) {
    const problem = nearestNeighbours({ nodes: 32, contents: 500, share: 0.1, latency: 2, rule });
    const target = rule === 'neighbour-first' ? 0.01 : 0.0025;
    const { gap } = await solve(problem, { gap: target });
    t.ok(gap <= target, `${rule}: ${gap}`);
  }
});

t.test('a bound that leaves out the long tail still allows for it', async (t) => {
  // One node fills 2,050 bytes; its best is 2 large contents and a small one from the far tail.
  const sizes = [...range(200_001).map(() => 1000), 50];
  const weights = sizes.map((_, content) => 1 / (content + 1));
  const problem = problemOf({ storage: [2050], links: [], sizes, demand: [weights] });
  const { lowerBound } = await solve(problem);
  t.ok(lowerBound <= meanDelayOf(problem, [[0, 1, 200_001]]));
});

t.test('the tail is not cut where all contents tie, or where storage has no end', async (t) => {
  // With powers of two, every content saves exactly as much per byte as a class boundary.
  const ones = range(2 ** 18).map(() => 1);
  const wire = { bandwidth: 8 };
  const parts = { links: [], backhaul: wire, access: [wire], sizes: ones };
  const tied = problemOf({ ...parts, storage: [2 ** 10], demand: [ones] });
  near(t, (await solve(tied)).delay, 2 - 2 ** -8, 1e-9, 'ties');
  const weights = ones.map((_, content) => 1 / (content + 1));
  const endless = problemOf({ ...parts, storage: [Infinity], demand: [weights] });
  near(t, (await solve(endless)).delay, 1, 1e-9, 'endless storage');
});

t.test('the bound does not count on room that no content can fill', async (t) => {
  const ones = range(100).map(() => 1);
  const sizes = ones.map(() => 1e6);
  const problem = problemOf({ storage: [2.9e6], links: [], sizes, demand: [ones] });
  const { gap } = await solve(problem, { effort: 1e-9 });
  t.ok(gap < 1e-4, `${gap}`);
});

t.test('keeps what is cached', async (t) => {
  const twins = problemOf({
    storage: [2e6, 2e6, 0],
    links: [
      [0, 1, 45e6],
      [0, 2, 10e6],
      [1, 2, 10e6],
    ],
    sizes: range(7).map(() => 1e6),
    demand: [range(6).map(() => 1), range(6).map(() => 1), []],
  });
  const placementFrom = async (current, problem = twins) =>
    (await centralized({ ...problem, current })).placement;
  const optimal = [[1, 5], [0, 3], []];
  t.same(await placementFrom(optimal), optimal, 'one of many optima');
  const mended = await placementFrom([[4, 5], [2, 6], []]);
  t.same(mended[0], [4, 5], 'only the content without demand goes');
  t.ok(mended[1].includes(2) && !mended[1].includes(6));

  const roomy = { storage: [3e6], links: [], sizes: [1e6, 1e6, 1e6, 1e6] };
  const one = problemOf({ ...roomy, demand: [[0, 0, 0, 1]] });
  t.same(await placementFrom([[0, 1, 2]], one), [[0, 1, 3]], 'without demand, where room is left');
  const none = problemOf({ ...roomy, demand: [[]] });
  t.same(await centralized({ ...none, current: [[1, 2]] }), { placement: [[1, 2]] }, 'no demand');
});

t.test('options', async (t) => {
  const problem = paperProblem({ nodes: 4, contents: 60, storage: 1e9 });
  const usual = await centralized(problem);
  const workOf = async (options) => (await centralized(problem, options)).work.operations;
  t.same(await centralized(problem), usual, 'the same problem gives the same solution');
  t.ok((await workOf({ gap: 0.05 })) < usual.work.operations / 4, 'a loose gap stops early');
  t.ok((await workOf({ effort: 3 })) > usual.work.operations, 'effort adds work');
  const warm = await solve({ ...problem, current: usual.placement }, { effort: 0.01 });
  t.ok(warm.delay <= meanDelayOf(problem, usual.placement), 'a warm start is never lost');
  for (const late of [problem, nearestNeighbours({ nodes: 40, contents: 200, rule: 'fastest' })]) {
    await t.resolves(solve(late, { timeLimit: 0 }), 'no time still gives a placement and a bound');
  }
});

t.test('remembered rankings are those of the delivery rule', (t) => {
  const sizes = fc.array(fc.integer({ min: 1, max: 1e8 }), { minLength: 30 });
  const property = fc.property(tinyProblem, sizes, ({ delivery }, asked) => {
    const rankings = new Rankings(delivery, 0);
    const idsOf = (routes) => routes.map(({ id }) => id).join();
    return asked.every((size) => idsOf(rankings.of(size)) === idsOf(delivery.ranked(0, size)));
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 3, numRuns: 200 }));
  t.end();
});
