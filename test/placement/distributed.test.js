import fc from 'fast-check';
import t from 'tap';
import { nearestNeighbours } from '../../bench/solvers/families.js';
import { range } from '../../dist/core/arrays.js';
import { deliveryRules } from '../../dist/model/sources.js';
import { centralized } from '../../dist/placement/centralized.js';
import { distributed } from '../../dist/placement/distributed.js';
import { greedy } from '../../dist/placement/greedy.js';
import { isFeasible, meanDelayOf, problemOf, tinyProblem, toggled } from './instances.js';

t.test('no round raises the delay, from any start', async (t) => {
  const property = fc.asyncProperty(tinyProblem, fc.boolean(), async (cold, isWarm) => {
    const problem = isWarm ? { ...cold, current: greedy(cold).placement } : cold;
    let before = isWarm ? meanDelayOf(problem, problem.current) : Infinity;
    for (const maxRounds of range(4)) {
      const { placement, work } = await distributed(problem, { maxRounds });
      const delay = meanDelayOf(problem, placement);
      if (!isFeasible(problem, placement) || work.rounds > maxRounds) return false;
      if (delay > before * (1 + 1e-12)) return false;
      before = delay;
    }
    return true;
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 200 }));
});

t.test('ends where no node gains by adding or dropping a content', async (t) => {
  const property = fc.asyncProperty(tinyProblem, async (problem) => {
    const { placement } = await distributed(problem);
    const least = meanDelayOf(problem, placement) - 2e-4 * meanDelayOf(problem, []);
    return placement
      .flatMap((_, node) => range(problem.sizes.length).map((i) => toggled(placement, node, i)))
      .every((other) => !isFeasible(problem, other) || meanDelayOf(problem, other) >= least);
  });
  await t.resolves(fc.assert(property, { seed: 2, numRuns: 200 }));
});

const pair = {
  storage: [1e6, 1e6, 0],
  links: [
    [0, 1, 45e6],
    [0, 2, 10e6],
    [1, 2, 10e6],
  ],
  sizes: [1e6, 1e6],
  demand: [[3, 2], [3, 2], []],
};

t.test('two nodes give up a duplicate, in messages that can be counted by hand', async (t) => {
  const solution = await distributed(problemOf(pair));
  // 6 updates: each node tells 2 neighbours of 1 content, then node 0 tells them of 2.
  const updateBytes = 4 * (16 + 4) + 2 * (16 + 8);
  // 4 turns of 6 messages. The other node's reports name only the content that it does not hold.
  const turnBytes = 4 * (6 * 16 + 12);
  t.same(solution, {
    placement: [[1], [0], []],
    work: { rounds: 2, messages: 6 + 24, bytes: updateBytes + turnBytes },
  });
});

t.test("a node's turn does not depend on demand that it is not told of", async (t) => {
  // Nodes 0 and 1 share only the base station, which has no storage.
  const apart = { ...pair, links: pair.links.slice(1) };
  for (const far of [
    [9, 0],
    [0, 9],
  ]) {
    const { placement } = await distributed(problemOf({ ...apart, demand: [[3, 2], far, []] }));
    t.same(placement[0], [0]);
  }
});

t.test('keeps what is cached among equals, and idle contents where room is left', async (t) => {
  const current = [[0], [1], []];
  t.same((await distributed({ ...problemOf(pair), current })).placement, current);
  const lone = problemOf({ storage: [2], links: [], sizes: [1, 1, 1], demand: [[0, 0, 1]] });
  t.same((await distributed({ ...lone, current: [[0, 1]] })).placement, [[0, 2]]);
});

t.test('comes within 2.5% of the bound under every rule, with latencies', async (t) => {
  for (const rule of deliveryRules) {
    const problem = nearestNeighbours({ nodes: 20, contents: 200, share: 0.1, latency: 2, rule });
    const { lowerBound } = await centralized(problem, { gap: 0.005, effort: 0.01 });
    const gap = meanDelayOf(problem, (await distributed(problem)).placement) / lowerBound - 1;
    t.ok(gap <= 0.025, `${rule}: ${gap}`);
  }
});
