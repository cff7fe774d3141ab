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

t.test('each policy picks its own victims', async (t) => {
  const heldAfter = (policy) => {
    const { held, request } = ownedCache(policy, 3);
    for (const content of [0, 1, 2, 1, 1, 2, 0, 3, 4]) request(content, 1);
    return [...held.keys()].sort();
  };
  t.same(heldAfter('fifo'), [2, 3, 4]);
  t.same(heldAfter('lru'), [0, 3, 4]);
  t.same(heldAfter('lfu'), [0, 1, 4], '2 loses its tie with 0, then 3 has the lowest count');
  t.same(heldAfter('sieve'), [2, 3, 4], 'the hand clears all marks, then takes 0 and 1');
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

t.test('lru holds more contents than a Map can', async (t) => {
  const count = 2 ** 24 + 10;
  const evicted = [];
  const cache = evictionPolicies.lru(count, (content) => evicted.push(content));
  for (let content = 0; content < count; content++) cache.admit(content, 1);
  cache.use(0);
  cache.admit(count, 2);
  t.same(evicted, [1, 2]);
});
