import fc from 'fast-check';
import t from 'tap';
import { queueingOf, withHotCell } from '../../bench/solvers/families.js';
import { InputError } from '../../dist/core/errors.js';
import { centralized } from '../../dist/placement/centralized.js';
import { loadAware } from '../../dist/placement/load-aware.js';
import { near } from '../support.js';
import { isFeasible, paperProblem, problemOf, setsOf, tinyProblem } from './instances.js';

const delayAt = (problem, placement, rate) =>
  queueingOf(problem, placement, rate).delay ?? Infinity;

const busiestAt = (problem, placement, rate) => queueingOf(problem, placement, rate).utilisation;

function everyPlacement(problem) {
  return problem.network.nodes.reduce(
    (placements, _, node) =>
      setsOf(problem, node).flatMap((set) => placements.map((placement) => [...placement, set])),
    [[]],
  );
}

// The base station holds one content of 1 MB. Node 0 has no storage and a link of 8 Mbps to it;
// node 1, with a link of 4 Mbps to node 0, holds one too. The backhaul has 2 Mbps.
const chain = problemOf({
  storage: [0, 1e6, 1e6],
  links: [
    [0, 1, 4e6],
    [0, 2, 8e6],
    [1, 2, 8e6],
  ],
  backhaul: { bandwidth: 2e6 },
  sizes: [1e6, 1e6],
  demand: [[3, 1], [], []],
});

// Node 0 can hold one content. Content 0 is large and is asked for there; content 1 is small and,
// because of the backhaul's latency, saves more on idle links.
const slowOrigin = problemOf({
  storage: [10e6],
  links: [],
  backhaul: { bandwidth: 8e6, latency: 10 },
  access: [{ bandwidth: 80e6 }],
  sizes: [10e6, 1e6],
  demand: [[1, 2]],
});

t.test('moves to the stable placement where centralized saturates a link', async (t) => {
  const { placement: idle } = await centralized(slowOrigin);
  t.same(idle, [[1]], '2 x 11 s against 1 x 20 s');
  near(t, busiestAt(slowOrigin, idle, 0.6), 2, 1e-12, 'utilisation');
  const { placement, lowerBound } = await loadAware(slowOrigin, { rate: 0.6 });
  t.same(placement, [[0]]);
  t.equal(lowerBound, undefined);
  // The backhaul carries 0.4 MB/s of 1; the access hop takes 0.4 s on average.
  near(t, delayAt(slowOrigin, placement, 0.6), (2 / 3) * (10 + 1 / 0.6) + 0.4);
});

t.test('overloads least where nothing is stable', async (t) => {
  t.same((await loadAware(slowOrigin, { rate: 30 })).placement, [[0]]);
  const { placement } = await loadAware(chain, { rate: 10 });
  near(t, busiestAt(chain, placement, 10), 7.5, 1e-12, '7.5 MB/s on the link of 1 MB/s');
});

t.test('takes its rate from the options, else from the problem', async (t) => {
  const busy = { ...slowOrigin, requestRate: 0.6 };
  t.same((await loadAware(busy)).placement, [[0]]);
  t.same((await loadAware(busy, { rate: 0.001 })).placement, [[1]]);
  await t.rejects(loadAware(slowOrigin), InputError);
  await t.rejects(loadAware(slowOrigin), { place: { key: 'rate' } });
});

t.test('keeps idle contents that are cached, and adds none', async (t) => {
  const parts = { storage: [3e6], links: [], sizes: [2e6, 2e6, 1e6, 1e6], demand: [[2, 1]] };
  t.same((await loadAware(problemOf(parts), { rate: 5 })).placement, [[0]]);
  t.same((await loadAware({ ...problemOf(parts), current: [[3]] }, { rate: 5 })).placement, [
    [0, 3],
  ]);
});

t.test('matches brute force on tiny problems', async (t) => {
  const problems = tinyProblem.filter(
    ({ network, sizes, demand }) => demand.total > 0 && network.nodes.length * sizes.length <= 12,
  );
  const loads = fc.constantFrom(0.5, 0.9, 1.1, 2);
  const property = fc.asyncProperty(problems, loads, async (problem, load) => {
    const rate = load / (busiestAt(problem, (await centralized(problem)).placement, 1) || 1);
    const { placement } = await loadAware(problem, { rate });
    const all = everyPlacement(problem);
    const isStable = all.some((other) => delayAt(problem, other, rate) < Infinity);
    const measure = (other) => (isStable ? delayAt : busiestAt)(problem, other, rate);
    const best = Math.min(...all.map(measure));
    return isFeasible(problem, placement) && measure(placement) <= best * (1 + 1e-8);
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 30 }));
});

t.test("on the paper's network", async (t) => {
  const effort = 0.2;
  const paper = paperProblem({ nodes: 5, contents: 200, storage: 10e9 });
  for (const [name, problem] of Object.entries({ even: paper, 'hot cell': withHotCell(paper) })) {
    const { placement: idle } = await centralized(problem, { effort });
    const saturating = 1 / busiestAt(problem, idle, 1);
    const placementAt = async (load) =>
      (await loadAware(problem, { rate: load * saturating, effort })).placement;
    t.same(await placementAt(0), idle, `${name}: no load`);
    t.same(await placementAt(1e-6), idle, `${name}: next to no load`);
    const rate = 0.95 * saturating;
    const ratio = delayAt(problem, await placementAt(0.95), rate) / delayAt(problem, idle, rate);
    t.ok(ratio <= 0.8, `${name}: ${ratio} of the delay at 95%`);
    const utilisation = busiestAt(problem, await placementAt(1.02), 1.02 * saturating);
    t.ok(utilisation < 1, `${name}: ${utilisation} in place of 1.02`);
  }
});
