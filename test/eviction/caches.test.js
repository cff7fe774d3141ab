import { join } from 'node:path';
import fc from 'fast-check';
import { LRUCache } from 'lru-cache';
import t from 'tap';
import { firstAbove, range, sum } from '../../dist/core/arrays.js';
import { Random } from '../../dist/core/random.js';
import { evictionPolicies } from '../../dist/eviction/policies.js';
import { near, root } from '../support.js';
import { matchesRow, ownedCache, readRows } from './replay.js';

const requestLists = fc.array(
  fc.tuple(fc.nat(40), fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 150 }))),
  { maxLength: 400, size: 'max' },
);

for (const policy of Object.keys(evictionPolicies)) {
  t.test(`${policy} keeps the contract`, async (t) => {
    const storages = fc.oneof(fc.nat(130), fc.constantFrom(0, 0.5, 1, 99.5, Infinity));
    // 2^33 takes sizes beyond 32 bits, and the stride spreads contents over all indexes.
    const scales = fc.constantFrom(1, 2 ** 33);
    const property = fc.property(storages, requestLists, scales, (units, requests, scale) => {
      const storage = units * scale;
      const { held, request } = ownedCache(policy, storage);
      return requests.every(([index, size]) => {
        const [content, bytes] = [index * 50_000_000, size * scale];
        const [count, used] = [held.size, sum(held.values())];
        const isHit = request(content, bytes);
        if (isHit || bytes > storage) return held.size === count && sum(held.values()) === used;
        const mayRefuse = policy === 's3-fifo' && bytes >= Math.floor(storage / 10);
        const isNeedless = used + bytes <= storage && held.size - held.has(content) < count;
        return (held.has(content) || mayRefuse) && !isNeedless && sum(held.values()) <= storage;
      });
    });
    t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 200 }));
  });
}

const heldAfter = (policy, storage, requests) => {
  const { held, request } = ownedCache(policy, storage);
  for (const content of requests) request(...[content, 1].flat());
  return [...held.keys()].sort((a, b) => a - b);
};

t.test('each policy picks its own victims', async (t) => {
  const heldBy = (policy) => heldAfter(policy, 3, [0, 1, 2, 1, 1, 2, 0, 3, 4]);
  t.same(heldBy('fifo'), [2, 3, 4]);
  t.same(heldBy('lru'), [0, 3, 4]);
  t.same(heldBy('lfu'), [0, 1, 4], '2 loses its tie with 0, then 3 has the lowest count');
  t.same(heldBy('sieve'), [2, 3, 4], 'the hand clears all marks, then takes 0 and 1');
});

t.test('s3-fifo refuses a new content as large as its small queue', async (t) => {
  const { held, request } = ownedCache('s3-fifo', 100);
  [9, 10, 11].forEach((bytes, content) => request(content, bytes));
  t.same([...held.keys()], [0]);
});

t.test('misses equal those of libCacheSim', async (t) => {
  const folder = join(root, 'test/fixtures/eviction');
  const requests = readRows(join(folder, 'zipf20k.csv')).map(({ id, size }) => [id, Number(size)]);
  for (const row of readRows(join(folder, 'expected.csv'))) matchesRow(t, requests, row);
});

t.test("lru agrees with Che's approximation", async (t) => {
  const random = new Random('che');
  const weights = range(2000).map((rank) => (rank + 1) ** -0.8);
  const sizes = weights.map(() => 50 + random.integer(100));
  let total = 0;
  const cumulative = weights.map((weight) => (total += weight));

  for (const storage of [10_000, 60_000]) {
    // A content is held if it was asked for within the time at which such contents fill the cache.
    const expectation = (values, time) =>
      sum(values.map((value, content) => value * -Math.expm1(-weights[content] * time)));
    let time = 1;
    while (expectation(sizes, time) < storage) time *= 1.002;

    const { request } = ownedCache('lru', storage);
    const draw = () => firstAbove(cumulative, random.next() * total);
    const hits = range(210_000)
      .map(draw)
      .map((content) => +request(content, sizes[content]));
    near(
      t,
      sum(hits.slice(10_000)) / 200_000,
      expectation(weights, time) / total,
      0.015,
      'hit rate',
    );
  }
});

t.test('lru holds what lru-cache holds', async (t) => {
  const property = fc.property(
    fc.integer({ min: 1, max: 130 }),
    requestLists,
    (storage, requests) => {
      const { held, request } = ownedCache('lru', storage);
      const oracle = new LRUCache({ maxSize: storage, sizeCalculation: (bytes) => bytes });
      return requests.every(([content, bytes]) => {
        const isHit = oracle.get(content) !== undefined;
        if (!isHit) oracle.set(content, bytes);
        return request(content, bytes) === isHit && held.size === oracle.size;
      });
    },
  );
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 200 }));
});

t.test('lru hits as lru-cache does through long runs of hits and of misses', async (t) => {
  const random = new Random('lru');
  const { request } = ownedCache('lru', 2000);
  const oracle = new LRUCache({ maxSize: 2000, sizeCalculation: (bytes) => bytes });
  let differences = 0;
  for (let step = 0; step < 60_000; step++) {
    const content = random.integer([60, 5000, 150][Math.floor(step / 2000) % 3]);
    const bytes = 1 + random.integer(40);
    const isHit = oracle.get(content) !== undefined;
    if (!isHit) oracle.set(content, bytes);
    if (request(content, bytes) !== isHit) differences++;
  }
  t.equal(differences, 0);
});

t.test('lru holds more contents than a Map can', async (t) => {
  const count = 2 ** 24 + 10;
  const evicted = [];
  const cache = evictionPolicies.lru(count, (content) => evicted.push(content));
  for (let content = 0; content < count; content++) cache.admit(content, 1);
  cache.use(0);
  cache.admit(count, 2);
  t.same(evicted, [1, 2]);
});

t.test('arc keeps reused contents through a scan, and follows its ghosts', async (t) => {
  t.same(heldAfter('arc', 3, [0, 0, 1, 1, 2, 3, 4, 5]), [0, 1, 5]);
  t.same(heldAfter('arc', 3, [0, 0, 1, 1, 2, 3, 2]), [1, 2, 3], 'T1 may now keep one, so T2 gives');
});

t.test('gdsf weighs uses against size, and ages', async (t) => {
  // The priorities are 1/2 for content 0 and 1/6 for content 1, which three more uses raise to 4/6.
  const [small, large, other] = [
    [0, 2],
    [1, 6],
    [2, 2],
  ];
  t.same(heldAfter('gdsf', 8, [small, large, other]), [0, 2]);
  t.same(heldAfter('gdsf', 8, [small, large, large, large, large, other]), [1, 2]);
  // Content 0 stays at 3, while the newcomers get 1, 2 and 3; the tie goes against the older.
  t.same(heldAfter('gdsf', 2, [0, 0, 0, 1, 2, 3]), [0, 3]);
  t.same(heldAfter('gdsf', 2, [0, 0, 0, 1, 2, 3, 4]), [3, 4]);
});

t.test('w-tinylfu lets a content past its window only if it is used more often', async (t) => {
  t.same(heldAfter('w-tinylfu', 3, [0, 1, 2, 3, 4, 5]), [0, 1, 5]);
  t.same(heldAfter('w-tinylfu', 3, [0, 1, 2, 3, 2, 4]), [1, 2, 4], 'it recalls the first use of 2');
  t.same(heldAfter('w-tinylfu', 3, [0, 1, 2, 0, 3, 2, 4]), [0, 2, 4], 'a hit protects 0');
  const shift = [...Array(15).fill(0), ...range(30).flatMap((round) => [1, 2, 3 + round])];
  t.same(heldAfter('w-tinylfu', 3, shift), [1, 2, 32], 'old counts fade');
});

t.test('random evicts each content with the same chance', async (t) => {
  const { held, request } = ownedCache('random', 10);
  const ages = range(20_000).map((content) => (request(content, 1), +held.has(content - 5)));
  near(t, sum(ages) / ages.length, 0.9 ** 5, 0.03, 'the chance to outlast five evictions');
});

t.test('belady misses as seldom as the best sequence of evictions', async (t) => {
  const fewestMisses = ([content, ...rest], held, storage) => {
    if (content === undefined) return 0;
    if (held.includes(content)) return fewestMisses(rest, held, storage);
    const choices = held.length < storage ? [held] : held.map((_, at) => held.toSpliced(at, 1));
    return 1 + Math.min(...choices.map((kept) => fewestMisses(rest, [...kept, content], storage)));
  };
  const lists = fc.array(fc.nat(5), { maxLength: 12, size: 'max' });
  const property = fc.property(lists, fc.integer({ min: 1, max: 3 }), (contents, storage) => {
    const { request } = ownedCache('belady', storage, contents);
    const misses = contents.filter((content) => !request(content, 1)).length;
    return misses === fewestMisses(contents, [], storage);
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 200 }));
});
