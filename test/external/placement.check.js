import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { nearestNeighbours, remoteCaches } from '../../bench/solvers/families.js';
import { centralized } from '../../dist/placement/centralized.js';
import { distributed } from '../../dist/placement/distributed.js';
import { isFeasible, meanDelayOf, referenceProblem } from '../placement/instances.js';
import { near, root } from '../support.js';

t.setTimeout(600_000);
const folder = join(root, '..', 'shared', 'reference', 'placement');

for (const name of readdirSync(folder)) {
  for (const rule of ['neighbour-first', 'fastest']) {
    await t.test(`${name}, ${rule}`, async (t) => {
      const problem = referenceProblem(join(folder, name, 'scenario.json'), rule);
      const { bestKnown, lowerBound: knownBound, placement: known } = problem.expected;
      const isExact = knownBound === bestKnown;
      near(t, meanDelayOf(problem, known), bestKnown, 1e-9, 'the static model');

      const { placement, lowerBound } = await centralized(problem);
      const delay = meanDelayOf(problem, placement);
      t.ok(isFeasible(problem, placement));
      near(t, delay, bestKnown, isExact ? 1e-9 : 1e-3, 'centralized');
      t.ok(delay >= knownBound * (1 - 1e-9), 'not below the known bound');
      t.ok(lowerBound <= Math.min(delay, bestKnown), 'the bound is below all known delays');
      t.ok(delay <= 1.003 * lowerBound, `proven gap ${delay / lowerBound - 1}`);

      const agreed = (await distributed(problem)).placement;
      t.ok(isFeasible(problem, agreed));
      near(t, meanDelayOf(problem, agreed), bestKnown, 0.025, 'distributed');
    });
  }
}

await t.test('100 nodes and 10,000 contents', async (t) => {
  for (const [rule, target] of Object.entries({ fastest: 0.0025, 'neighbour-first': 0.01 })) {
    const problem = nearestNeighbours({ nodes: 100, contents: 10_000, rule });
    const { placement, lowerBound } = await centralized(problem);
    const gap = meanDelayOf(problem, placement) / lowerBound - 1;
    t.ok(isFeasible(problem, placement) && gap >= 0 && gap <= target, `${rule}: ${gap}`);
  }
});

await t.test('100 caches without users and 10,000 contents', async (t) => {
  const shape = { caches: 100, contents: 10_000, pairs: 100_000, holds: 30, reach: 5 };
  const problem = remoteCaches({ ...shape, rule: 'fastest' });
  const { placement, lowerBound } = await centralized(problem);
  const uncached = meanDelayOf(problem, []);
  const share = (uncached - meanDelayOf(problem, placement)) / (uncached - lowerBound);
  t.ok(
    isFeasible(problem, placement) && share >= 0.99 && share <= 1,
    `saves ${share} of the bound`,
  );
});
