import t from 'tap';
import { range, sum } from '../../dist/core/arrays.js';
import { estimate } from '../../dist/core/statistics.js';
import { near } from '../support.js';
import { simulate } from '../simulation/support.js';

t.test('running estimates keep their digits far from 0', async (t) => {
  // The variance of 1, 2 and 6 is 7, and Student's t for 2 degrees of freedom is 4.30265.
  const { mean, ci95 } = estimate([1e12 + 1, null, 1e12 + 2, 1e12 + 6]);
  t.equal(mean, 1e12 + 3);
  near(t, ci95, 4.30265 * Math.sqrt(7 / 3), 1e-5);
});

t.test('replications that span several batches stay paired', async (t) => {
  const replications = 150;
  const { results, log } = await simulate({
    ...{ replications, duration: '10min', transfers: 'dedicated' },
    topology: { generate: 'ring', nodes: 3, storage: '2MB' },
    contents: { count: 5, size: '1MB' },
    requests: { rate: '120/h' },
    policies: ['none', 'lru'],
  });
  const mean = (values) => sum(values) / values.length;
  const delayOf = (policy, replication) =>
    mean(
      log.filter((r) => r.policy === policy && r.replication === replication).map((r) => r.delay),
    );
  const gaps = range(replications).map((at) => delayOf('lru', at) - delayOf('none', at));
  const variance = sum(gaps.map((gap) => (gap - mean(gaps)) ** 2)) / (replications - 1);
  const [{ meanDelay }] = results.differences;
  near(t, meanDelay.mean, mean(gaps));
  near(t, meanDelay.ci95, 1.97601 * Math.sqrt(variance / replications), 1e-5);
});
