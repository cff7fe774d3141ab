import fc from 'fast-check';
import t from 'tap';
import { range, sum } from '../../dist/core/arrays.js';
import { Random } from '../../dist/core/random.js';
import { bytesOf } from '../../dist/model/placement.js';
import { planFills } from '../../dist/placement/fill-plan.js';
import { firstFit } from '../../dist/placement/first-fit.js';
import { meanDelayOf, problemOf, tinyProblem } from './instances.js';

/** A problem with a random `current` placement, and a random target. */
const transitions = fc.tuple(tinyProblem, fc.nat()).map(([problem, seed]) => {
  const random = new Random(seed);
  const [current, target] = range(2).map(() =>
    problem.network.nodes.map(({ storage }) => {
      const contents = range(problem.sizes.length);
      random.shuffle(contents);
      return firstFit(contents.slice(random.integer(3)), problem.sizes, storage);
    }),
  );
  return { problem: { ...problem, current }, target };
});

/** The placement after the plan. Throws at a step that breaks a rule. */
function apply({ network, sizes, current }, target, plan) {
  return plan.map((steps, node) =>
    steps.reduce((held, { content, evict }) => {
      const after = [...held.filter((other) => !evict.includes(other)), content];
      const room = network.nodes[node].storage - bytesOf(after, sizes);
      const isWanted = target[node].includes(content) && !held.includes(content);
      const mustGo = (old) =>
        held.includes(old) && !target[node].includes(old) && sizes[old] > room;
      if (room < 0 || !isWanted || !evict.every(mustGo)) throw new Error(`Bad step at ${node}`);
      return after;
    }, current[node]),
  );
}

t.test('a whole plan reaches the target and evicts only what it must', async (t) => {
  const property = fc.property(transitions, ({ problem, target }) => {
    const reached = apply(problem, target, planFills(problem, target));
    return target.every((contents, node) =>
      contents.every((content) => reached[node].includes(content)),
    );
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 1000 }));
});

t.test('a budgeted plan stays within its budget, and lowers the delay or is empty', async (t) => {
  const property = fc.property(transitions, fc.nat(40), ({ problem, target }, megabytes) => {
    const plan = planFills(problem, target, megabytes * 1e6);
    const bytes = sum(plan.flat().map(({ content }) => problem.sizes[content]));
    const fall =
      meanDelayOf(problem, problem.current) - meanDelayOf(problem, apply(problem, target, plan));
    return bytes <= megabytes * 1e6 && (bytes === 0 || fall > 0);
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 1000 }));
});

const step = (content, ...evict) => ({ content, evict });
const lone = (storage, sizes, weights, held) => ({
  ...problemOf({ storage: [storage], links: [], sizes, demand: [weights] }),
  current: [held],
});

t.test('the most valuable comes first and the least useful goes first', async (t) => {
  const problem = lone(4, [1, 1, 1, 1, 1, 1], [3, 1, 2, 5, 9, 7], [0, 1, 2]);
  t.same(planFills(problem, [[3, 4, 5]]), [[step(4), step(5, 1), step(3, 2)]]);
});

t.test('a budget goes by saving per byte, within a node and among nodes', async (t) => {
  // The large content saves 4 x 2 and the small one 1 x 3, and the budget has no room for both.
  t.same(planFills(lone(5, [4, 1], [2, 3], []), [[0, 1]], 4), [[step(1)]]);
  const apart = problemOf({
    storage: [4, 1, 0],
    links: [
      [0, 2, 10e6],
      [1, 2, 10e6],
    ],
    sizes: [4, 1],
    demand: [
      [2, 0],
      [0, 3],
    ],
  });
  t.same(planFills({ ...apart, current: [[], [], []] }, [[0], [1], []], 4), [[], [step(1)], []]);
});

t.test('a budget buys nothing that saves nothing', async (t) => {
  const problem = lone(2, [1, 1, 1, 1], [5, 1, 4, 3], [0, 1]);
  t.same(planFills(problem, [[2, 3]], 100), [[step(2, 1)]]);
  t.same(planFills(problem, [[2, 3]], 0), [[]]);
});

t.test('several small contents can pay for one large eviction', async (t) => {
  const problem = lone(3, [3, 1, 1, 1], [4, 7, 6, 5], [0]);
  t.same(planFills(problem, [[1, 2, 3]], 3), [[step(1, 0), step(2), step(3)]]);
  t.same(planFills(problem, [[1, 2, 3]], 1), [[]], 'one alone saves 7 and loses 12');
});

const neighbours = (demand, current) => ({
  ...problemOf({
    storage: [1, 1, 0],
    links: [
      [0, 1, 1e9],
      [0, 2, 10e6],
      [1, 2, 10e6],
    ],
    sizes: [1, 1, 1],
    demand: [...demand, []],
  }),
  current: [...current, []],
});

t.test('a budget goes to the node that saves most, net of its eviction', async (t) => {
  const problem = neighbours(
    [
      [8, 10, 0],
      [0, 0, 3],
    ],
    [[0], []],
  );
  t.same(planFills(problem, [[1], [2], []], 1), [[], [step(2)], []]);
});

t.test("a change is made once a neighbour's change lets it pay", async (t) => {
  // Node 0 can give up content 0 only when node 1, which wants it more, has fetched it.
  const problem = neighbours(
    [
      [5, 4, 0],
      [6, 0, 0],
    ],
    [[0], []],
  );
  t.same(planFills(problem, [[1], [0], []], 2), [[step(1, 0)], [step(0)], []]);
});

t.test('a copy is valued by all the cells that it serves, however many', async (t) => {
  // At the base station, content 0 saves 40 cells one fetch each, 1 saves one cell 39 and 2 saves it 41.
  const cells = range(40);
  const problem = problemOf({
    storage: [...cells.map(() => 0), 3],
    links: cells.map((cell) => [cell, 40, 10e6]),
    sizes: [1, 1, 1],
    demand: [...cells.map((cell) => (cell === 7 ? [1, 39, 41] : [1])), []],
  });
  const current = range(41).map(() => []);
  const plan = planFills({ ...problem, current }, current.with(40, [0, 1, 2]), 3);
  t.same(plan[40], [step(2), step(0), step(1)]);
});
