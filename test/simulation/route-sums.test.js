import t from 'tap';
import { sum } from '../../dist/core/arrays.js';
import { near } from '../support.js';
import { simulate } from './support.js';

t.test('figures equal the sums of the log where every miss has a route of its own', async (t) => {
  const { policy, log } = await simulate({
    duration: 1000,
    window: 1000,
    topology: { generate: 'ring', nodes: 5, storage: '1MB' },
    contents: { count: 20_000, size: { min: '1kB', max: '9kB' } },
    requests: { rate: 60, zipf: 0.5 },
    transfers: 'dedicated',
    policies: [{ policy: 'lru', delivery: 'hash', admit: 'on-request' }],
  });
  const misses = log.filter(({ source }) => source === 'origin');
  t.ok(misses.length > 2 ** 15, 'more routes than are summed at once');
  t.equal(policy.requests.mean, log.length);
  t.equal(policy.missedBytes.mean, sum(misses.map(({ bytes }) => bytes)));
  t.equal(policy.firstTimeMisses.mean, new Set(log.map(({ content }) => content)).size);
  near(t, policy.meanDelay.mean, sum(log.map(({ delay }) => delay)) / log.length, 1e-9);
});
