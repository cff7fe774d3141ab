import fc from 'fast-check';
import t from 'tap';
import { range, sum } from '../../dist/core/arrays.js';
import { Random } from '../../dist/core/random.js';
import { knapsack } from '../../dist/placement/knapsack.js';

const total = (chosen, values) => sum(chosen.map((item) => values[item]));

/** The profit of the answer, after checking its form. */
function solve(profits, weights, capacity, options) {
  const chosen = knapsack(
    Float64Array.from(profits),
    Float64Array.from(weights),
    capacity,
    options,
  );
  const isValid = chosen.every((item, at) => item > (chosen[at - 1] ?? -1) && profits[item] > 0);
  if (!isValid || total(chosen, weights) > capacity) throw new Error(`Invalid choice ${chosen}`);
  return total(chosen, profits);
}

/** The textbook table over capacities. */
function byTable(profits, weights, capacity) {
  const best = new Float64Array(capacity + 1);
  weights.forEach((weight, item) => {
    for (let room = capacity; room >= weight; room--) {
      best[room] = Math.max(best[room], best[room - weight] + profits[item]);
    }
  });
  return best[capacity];
}

function byEnumeration(profits, weights, capacity, item = 0) {
  if (item === weights.length) return 0;
  const without = byEnumeration(profits, weights, capacity, item + 1);
  if (weights[item] > capacity) return without;
  const rest = byEnumeration(profits, weights, capacity - weights[item], item + 1);
  return Math.max(without, profits[item] + rest);
}

const byteSizes = (random, count) => range(count).map(() => 1e8 + random.integer(2e8));

const families = {
  unrelated: (weight, random) => weight * random.uniform(0.1, 2),
  'tied counts': (weight, random) => weight * (1 + random.integer(2)) * 0.8,
  'subset sum': (weight) => weight * 0.8,
  'tied counts and a latency': (weight, random, scale) => weight + scale / 10,
};

t.test('equals enumeration on small lists with any profits', async (t) => {
  const item = fc.tuple(fc.integer({ min: -5, max: 30 }), fc.integer({ min: 1, max: 30 }));
  const property = fc.property(fc.array(item, { maxLength: 10 }), fc.nat(120), (items, room) => {
    const [profits, weights] = [0, 1].map((column) => items.map((row) => row[column]));
    return solve(profits, weights, room) === byEnumeration(profits, weights, room);
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 2000 }));
});

for (const [name, profitOf] of Object.entries(families)) {
  t.test(`${name}: within 1e-6 of independent optima`, async (t) => {
    const random = new Random(name);
    let worst = 0;
    for (let round = 0; round < 30; round++) {
      const inBytes = round % 2 === 0;
      const weights = inBytes
        ? byteSizes(random, 20)
        : range(80).map(() => 1000 + random.integer(2000));
      const profits = weights.map((weight) => profitOf(weight, random, weights[0]));
      const capacity = Math.floor(sum(weights) * random.uniform(0.02, 0.6));
      const optimum = (inBytes ? byEnumeration : byTable)(profits, weights, capacity);
      worst = Math.max(worst, optimum / solve(profits, weights, capacity) - 1 || 0);
    }
    t.ok(worst <= 1e-6, `worst gap ${worst}`);
  });
}

t.test('finds a planted subset sum to 1e-6 at any size', async (t) => {
  const random = new Random('planted');
  for (const [count, planted] of [
    [30, 5],
    [60, 3],
    [200, 5],
    [200, 50],
    [5000, 4],
    [1e5, 2000],
  ]) {
    const weights = byteSizes(random, count);
    const capacity = sum(weights.slice(0, planted));
    random.shuffle(weights);
    t.ok(solve(weights, weights, capacity) * (1 + 1e-6) >= capacity, `${planted} of ${count}`);
  }
});

t.test('edge cases', async (t) => {
  t.equal(solve([], [], 5), 0);
  t.equal(solve([1, 2], [1, 1], 0), 0);
  t.equal(solve([1, 0, 2], [5, 5, 5], Infinity), 3);
  t.equal(solve([1e9, 1e9, 1], [10, 10, 1], 11), 1e9 + 1, 'a crumb that fits is taken');
  t.equal(solve([6, 5, 5], [5, 5, 5], 12, { nodeBudget: 0 }), 11, 'no budget is greedy');
});
