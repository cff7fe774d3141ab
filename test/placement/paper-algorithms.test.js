import fc from 'fast-check';
import t from 'tap';
import { range, sum } from '../../dist/core/arrays.js';
import { Random } from '../../dist/core/random.js';
import { forEachPair } from '../../dist/model/demand.js';
import { exhaustive } from '../../dist/placement/exhaustive.js';
import { locallyOptimal } from '../../dist/placement/locally-optimal.js';
import { Deadline } from '../../dist/placement/deadline.js';
import { paperCentralized } from '../../dist/placement/paper-centralized.js';
import { InteriorPoint } from '../../dist/placement/paper-centralized/interior-point.js';
import { Relaxation } from '../../dist/placement/paper-centralized/relaxation.js';
import { paperDistributed } from '../../dist/placement/paper-distributed.js';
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

const V = 1e4;

/**
 * The paper's objective at a binary x, per unit of demand, from the topology alone.
 * `inner(q, times)` gives the delay from the best neighbour, from each linked node's Q and c / l.
 */
function paperObjective({ network, sizes, demand }, placement, inner) {
  const x = (node, content) => +placement[node].includes(content);
  let total = 0;
  forEachPair(demand, (n, i, weight) => {
    const bits = 8 * sizes[i];
    const links = network.links
      .filter(({ between }) => between.includes(n))
      .map(({ between, bandwidth }) => ({ m: sum(between) - n, time: bits / bandwidth }));
    const toBaseStation = links.find(({ m }) => m === network.baseStation)?.time ?? 0;
    const alpha = bits / network.nodes[n].access.bandwidth;
    const delta = alpha + toBaseStation + bits / network.gateways[0].bandwidth;
    const none = links.reduce((product, { m }) => product * (1 - x(m, i)), 1);
    const q = links.map(({ m, time }) => (x(m, i) + (1 - x(m, i)) * V) * time);
    const beta = inner(
      q,
      links.map(({ time }) => time),
    );
    total +=
      weight * (x(n, i) * alpha + (1 - x(n, i)) * ((1 - none) * (alpha + beta) + none * delta));
  });
  return total / demand.total;
}

/** The least z of P2 over all binary y with exactly one zero, where y = 1 subtracts `constant`. */
function leastZ(q, constant) {
  const selectors = range(2 ** q.length)
    .map((bits) => q.map((_, m) => (bits >> m) & 1))
    .filter((y) => sum(y) === q.length - 1);
  return Math.min(
    ...selectors.map((y) => Math.max(0, ...q.map((value, m) => value - constant * y[m]))),
  );
}

t.test('Theorem 1: P2 minimised over y and z equals P1 on every binary point', async (t) => {
  const problem = problemOf({
    storage: [1e9, 1e9, 1e9, 1e9],
    links: [
      [0, 1, 45e6],
      [1, 2, 30e6],
      [0, 3, 10e6],
      [1, 3, 12e6],
      [2, 3, 50e6],
    ],
    sizes: [100e6, 270e6],
    demand: [
      [1, 2],
      [3, 5],
      [7, 11],
      [13, 17],
    ],
  });
  const relaxation = new Relaxation(problem);
  const worst = { p2: 0, staticModel: 0, relaxation: 0, asPrinted: 0 };
  for (const bits of range(2 ** 8)) {
    const x = new Float64Array(8).map((_, variable) => (bits >> variable) & 1);
    const placement = relaxation.placementOf(x);
    const p1 = paperObjective(problem, placement, (q) => Math.min(...q));
    const values = {
      p2: paperObjective(problem, placement, (q, times) => leastZ(q, V * Math.max(...times))),
      staticModel: meanDelayOf(problem, placement),
      relaxation: relaxation.uncached + relaxation.value(x),
      asPrinted: paperObjective(problem, placement, (q) => leastZ(q, V)),
    };
    for (const key in values) worst[key] = Math.max(worst[key], Math.abs(values[key] / p1 - 1));
  }
  for (const key of ['p2', 'staticModel', 'relaxation']) t.ok(worst[key] < 1e-12, key);
  t.ok(worst.asPrinted > 1, 'one V for both purposes does not switch a constraint off');
});

t.test(
  'the relaxation is the static model on binary points, and has exact derivatives',
  async (t) => {
    const property = fc.property(tinyProblem, fc.nat(), (problem, seed) => {
      const random = new Random(seed);
      const relaxation = new Relaxation(problem);
      const vector = (valueOf = () => 0) => new Float64Array(relaxation.variableCount).map(valueOf);
      const isClose = (a, b) => Math.abs(a - b) < 1e-6;

      const binary = vector(() => random.integer(2));
      const delay = meanDelayOf(problem, relaxation.placementOf(binary));
      const [x, direction] = [vector(() => random.next()), vector(() => random.normal())];
      const [ahead, behind, gradient, product] = range(4).map(() => vector());
      const h = 1e-5;
      relaxation.gradient(
        vector((_, index) => x[index] + h * direction[index]),
        ahead,
      );
      relaxation.gradient(
        vector((_, index) => x[index] - h * direction[index]),
        behind,
      );
      relaxation.gradient(x, gradient);
      relaxation.hessianTimes(x, direction, product);
      const difference = (index) =>
        relaxation.value(x.with(index, 1)) - relaxation.value(x.with(index, 0));
      return (
        isClose(relaxation.uncached + relaxation.value(binary), delay) &&
        gradient.every((slope, index) => isClose(slope, difference(index))) &&
        product.every((value, index) => isClose(value, (ahead[index] - behind[index]) / (2 * h)))
      );
    });
    t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 300 }));
  },
);

t.test("the interior-point method solves a lone node's fractional knapsack", async (t) => {
  const sizes = [4e8, 4e8, 4e8, 4e8];
  const relaxation = new Relaxation(
    problemOf({ storage: [1e9], links: [], sizes, demand: [[4, 1, 2, 3]] }),
  );
  const x = new Float64Array(4).fill(0.1);
  const subproblem = { x, free: Int32Array.of(0, 1, 2, 3), rooms: Float64Array.of(1e9) };
  await new InteriorPoint(relaxation, subproblem).solve(10, 0.2, new Deadline());
  t.same(
    Array.from(x, (value) => value.toFixed(3)),
    ['1.000', '0.000', '0.500', '1.000'],
  );
});

t.test('Algorithm 1 comes within 1% of the optimum on small instances', async (t) => {
  for (const rule of ['neighbour-first', 'fastest']) {
    const references = smallReferences.map((path) => referenceProblem(path, rule));
    const pairs = [1.2e9, 1.6e9].map((storage, seed) =>
      paperProblem({ nodes: 2, contents: 15, storage, rule, seed }),
    );
    for (const problem of [...references, ...pairs]) {
      const optimum = problem.expected?.bestKnown ?? exhaustive(problem).lowerBound;
      near(
        t,
        meanDelayOf(problem, (await paperCentralized(problem)).placement),
        optimum,
        0.01,
        rule,
      );
    }
  }
});

t.test('Algorithm 1 heeds its settings', async (t) => {
  const problem = referenceProblem(smallReferences[1], 'fastest');
  const solve = (options) => paperCentralized(problem, options);
  t.equal((await solve({ nodeBudget: 7 })).work.nodes, 7);
  t.same(await solve({ nodeBudget: 70 }), await solve({ nodeBudget: 70 }), 'it repeats');
  for (const options of [{ tau: 0.51 }, { eta: 1e6 }]) {
    const { trees, nodes } = (await solve(options)).work;
    t.equal(nodes, trees, `with ${JSON.stringify(options)} nothing below a root is solved`);
  }
  const hurried = await solve({ timeLimit: 0 });
  t.equal(hurried.work.newtonSteps, 0);
  t.ok(isFeasible(problem, hurried.placement));
});

t.test('Algorithm 2 replaces a duplicate only where the network gains', async (t) => {
  const pair = (weights) =>
    problemOf({
      storage: [1e8, 1e8, 0],
      links: [
        [0, 1, 45e6],
        [0, 2, 10e6],
        [1, 2, 10e6],
      ],
      sizes: [1e8, 1e8, 1e8],
      demand: [weights, weights, []],
    });
  // A swap costs one cell 17.8 s per request for content 0; for content 2 it saves 93.3 + 75.6 s.
  t.same(paperDistributed(pair([9, 0.5, 1])).placement, [[2], [0], []]);
  t.same(paperDistributed(pair([10, 0.5, 1])).placement, [[0], [0], []]);
});

t.test('Algorithm 2 never ends worse than the locally optimal placement', async (t) => {
  const property = fc.property(tinyProblem, (problem) => {
    const [start, end] = [locallyOptimal, paperDistributed].map((solve) =>
      meanDelayOf(problem, solve(problem).placement),
    );
    return end <= start * (1 + 1e-12);
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 500 }));
});
