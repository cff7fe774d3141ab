import fc from 'fast-check';
import t from 'tap';
import { range } from '../../dist/core/arrays.js';
import { InputError } from '../../dist/core/errors.js';
import { Random } from '../../dist/core/random.js';
import { Delivery } from '../../dist/model/delivery.js';
import { deliveryRules } from '../../dist/model/sources.js';
import { exhaustive } from '../../dist/placement/exhaustive.js';
import { greedy } from '../../dist/placement/greedy.js';
import { guaranteedGreedy } from '../../dist/placement/guaranteed-greedy.js';
import { locallyOptimal } from '../../dist/placement/locally-optimal.js';
import { mostFoa } from '../../dist/placement/most-foa.js';
import { placementPolicies } from '../../dist/placement/policies.js';
import { WorkingPlacement } from '../../dist/placement/working-placement.js';
import { near } from '../support.js';
import {
  isFeasible,
  meanDelayOf,
  paperProblem,
  problemOf,
  referenceProblem,
  setsOf,
  smallReferences,
  tinyProblem,
  toggled,
} from './instances.js';

const holdsFor = (t, property, numRuns) =>
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns }));

const line = problemOf({
  storage: [10, 7],
  links: [[0, 1, 10e6]],
  sizes: [6, 5, 4, 2, 1],
  demand: [
    [9, 8, 7, 0, 0],
    [1, 1, 2, 3, 0],
  ],
});

t.test('greedy takes the smallest contents, wanted or not', async (t) => {
  t.same(greedy(line).placement, [
    [2, 3, 4],
    [2, 3, 4],
  ]);
});

t.test('most-foa passes over what does not fit and leaves out what nobody asks for', async (t) => {
  t.same(mostFoa(line).placement, [
    [0, 2],
    [2, 3],
  ]);
});

t.test(
  'locally-optimal gives each cell its least vertical delay, base station first',
  async (t) => {
    const property = fc.property(tinyProblem, (problem) => {
      const { network, demand } = problem;
      const { placement } = locallyOptimal(problem);
      return placement.every((_, node) => {
        const weights = demand.weights.map((weight, pair) =>
          demand.places[pair] === node ? weight : 0,
        );
        const own = {
          ...problem,
          delivery: new Delivery(network, 'vertical'),
          demand: { ...demand, weights },
        };
        const delays = setsOf(problem, node).map((set) =>
          meanDelayOf(own, placement.with(node, set)),
        );
        return meanDelayOf(own, placement) <= Math.min(...delays) * (1 + 1e-6);
      });
    });
    holdsFor(t, property, 200);
  },
);

t.test('a working placement values each copy as the static model does', async (t) => {
  const copies = fc.array(fc.tuple(fc.nat(3), fc.nat(5)), { minLength: 20, maxLength: 40 });
  const property = fc.property(tinyProblem, copies, (problem, toggles) => {
    const working = new WorkingPlacement(problem);
    let placement = problem.network.nodes.map(() => []);
    return toggles.every(([anyNode, anyContent]) => {
      const [node, content] = [anyNode % placement.length, anyContent % problem.sizes.length];
      const sign = placement[node].includes(content) ? -1 : 1;
      const before = meanDelayOf(problem, placement);
      placement = toggled(placement, node, content);
      const fall = (before - meanDelayOf(problem, placement)) * problem.demand.total;
      const list = working.servedPairs.keep(node, content);
      const savings = [working.saving(node, content), working.saving(node, content, list)];
      const answers = [...savings.map((saving) => sign * saving), working.toggle(node, content)];
      return answers.every((answer) => Math.abs(answer - fall) < 1e-8);
    });
  });
  holdsFor(t, property, 200);
});

t.test('guaranteed-greedy equals the greedy that revalues every copy at every step', async (t) => {
  function eager(problem) {
    const { network, sizes } = problem;
    for (let placement = network.nodes.map(() => []); ;) {
      const delay = meanDelayOf(problem, placement);
      const [best] = placement
        .flatMap((held, node) =>
          range(sizes.length)
            .filter((content) => !held.includes(content))
            .map((content) => ({ next: toggled(placement, node, content), bytes: sizes[content] })),
        )
        .filter(({ next }) => isFeasible(problem, next))
        .map(({ next, bytes }) => ({ next, gain: (delay - meanDelayOf(problem, next)) / bytes }))
        .sort((a, b) => b.gain - a.gain);
      if (!(best?.gain > 1e-18)) return placement;
      placement = best.next;
    }
  }
  // No two values tie, and many links are slower than the backhaul, so that savings rise.
  const random = new Random('guaranteed greedy');
  const draw = (count, min, max) => range(count).map(() => Math.round(random.uniform(min, max)));
  for (const rule of deliveryRules) {
    const problems = range(40).map(() =>
      problemOf({
        rule,
        storage: draw(4, 0, 20e6),
        links: range(4).flatMap((b) =>
          range(b).map((a) => [a, b, random.uniform(5e6, 50e6), random.next()]),
        ),
        backhaul: { bandwidth: 60e6, latency: random.next() },
        sizes: draw(6, 1e6, 9e6),
        demand: range(4).map(() => draw(6, -3e5, 1e6).map((weight) => Math.max(0, weight))),
      }),
    );
    t.same(
      problems.map((problem) => guaranteedGreedy(problem).placement),
      problems.map(eager),
      rule,
    );
  }
});

t.test('exhaustive equals a plain enumeration', async (t) => {
  const property = fc.property(tinyProblem, (problem) => {
    const sets = problem.network.nodes.map((_, node) => setsOf(problem, node));
    fc.pre(sets.reduce((product, { length }) => product * length, 1) <= 2000);
    const all = sets.reduce(
      (starts, choices) => starts.flatMap((start) => choices.map((set) => [...start, set])),
      [[]],
    );
    const optimum = Math.min(...all.map((placement) => meanDelayOf(problem, placement)));
    const { placement, lowerBound } = exhaustive(problem);
    const isOptimal = Math.abs(lowerBound - optimum) <= 1e-12 * optimum;
    return (
      isOptimal && isFeasible(problem, placement) && meanDelayOf(problem, placement) === lowerBound
    );
  });
  holdsFor(t, property, 300);
});

t.test('exhaustive finds the reference optima', async (t) => {
  for (const path of smallReferences) {
    for (const rule of ['neighbour-first', 'fastest']) {
      const problem = referenceProblem(path, rule);
      near(t, exhaustive(problem).lowerBound, problem.expected.bestKnown, 1e-9, rule);
    }
  }
});

t.test('exhaustive refuses what it cannot finish, and says why', async (t) => {
  for (const [nodes, contents, storage, reason] of [
    [5, 200, 10e9, /sets of contents fit one node/],
    [1, 20_000, 1e12, /sets of contents fit one node/],
    [40, 3, 300e6, /2\^40 possible sets of holders/],
    [6, 15, 1e9, /about 10\^\d+ placements/],
  ]) {
    const error = t.throws(() => exhaustive(paperProblem({ nodes, contents, storage })), reason);
    t.type(error, InputError);
  }
});

t.test('baselines and paper algorithms fit their storage and never beat the optimum', async (t) => {
  const names = [
    'greedy',
    'most-foa',
    'locally-optimal',
    'guaranteed-greedy',
    'paper-distributed',
    'paper-centralized',
  ];
  const property = fc.asyncProperty(tinyProblem, async (problem) => {
    const { lowerBound } = await placementPolicies.exhaustive.solve(problem, {});
    for (const name of names) {
      const solution = await placementPolicies[name].solve(problem, { nodeBudget: 10 });
      const isAbove = meanDelayOf(problem, solution.placement) >= lowerBound * (1 - 1e-12);
      if (!isAbove || !isFeasible(problem, solution.placement) || 'lowerBound' in solution)
        throw new Error(name);
    }
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 200 }));
});
