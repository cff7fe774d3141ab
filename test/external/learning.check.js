// The targets for learning, on the reference workloads. It prints the rows of docs/learning.md.
import { join } from 'node:path';
import t from 'tap';
import { jocad, root } from '../support.js';

const folder = join(root, '..', 'shared', 'reference', 'learning');

const reactive = ['lru', 'lfu', 's3-fifo', 'sieve'];
const handSet = [0, 1e6].flatMap((shrink) =>
  [{}, { estimator: 'ewma', smoothing: 0.5 }, { estimator: 'ewma', smoothing: 0.1 }].map(
    (keys) => ({ name: `hand-${keys.smoothing ?? 1}-${shrink}`, shrink, fill: 'instant', ...keys }),
  ),
);
const placing = [
  { name: 'window' },
  { name: 'adaptive', estimator: 'adaptive' },
  { name: 'reserve', estimator: 'adaptive', reserve: 'auto' },
  ...handSet,
].map((keys) => ({ policy: 'distributed', ...keys }));
const policies = `policies=${JSON.stringify(['none', ...reactive, ...placing])}`;

for (const workload of ['movielens', 'still', 'drift', 'new-contents']) {
  t.test(workload, { timeout: 600_000 }, async (t) => {
    const { stdout } = jocad(['run', `${workload}.yaml`, '--json', '--set', policies], folder);
    const [none, ...others] = JSON.parse(stdout).policies;
    const rows = others.map(({ name, meanDelay, totalBackhaulBytes }) => ({
      name,
      saved: none.meanDelay.mean - meanDelay.mean,
      backhaul: totalBackhaulBytes.mean / none.totalBackhaulBytes.mean,
    }));
    const bestOf = (...names) =>
      rows.filter(({ name }) => names.includes(name)).sort((a, b) => b.saved - a.saved)[0];
    const [window, adaptive, reserve] = ['window', 'adaptive', 'reserve'].map((one) => bestOf(one));
    const [cache, byHand] = [bestOf(...reactive), bestOf(...handSet.map(({ name }) => name))];
    for (const { name, saved, backhaul } of [window, cache, byHand, adaptive, reserve])
      t.comment(`${name}: ${saved.toFixed(1)} s, ${(100 * backhaul).toFixed(0)}%`);

    t.ok(adaptive.saved >= 0.95 * byHand.saved, 'adaptive against the best hand-set estimator');
    if (workload === 'movielens') {
      t.ok(adaptive.saved >= 1.25 * cache.saved, 'adaptive against the best reactive policy');
      t.ok(adaptive.backhaul <= 0.65, 'its backhaul');
    }
    t.ok(reserve.saved >= cache.saved, 'a reserve against the best reactive policy');
    t.ok(reserve.saved >= 0.98 * adaptive.saved, 'a reserve against adaptive alone');
    t.ok(reserve.backhaul <= 1.1 * cache.backhaul, 'its backhaul');
  });
}
