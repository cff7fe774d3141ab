import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { loadScenario, solve } from '../../dist/index.js';
import { near, root } from '../support.js';

const cases = join(root, '..', 'shared', 'reference', 'network-placement');

for (const name of readdirSync(cases)) {
  t.test(name, async (t) => {
    const folder = join(cases, name);
    const [keys, known] = ['scenario.json', 'expected.json'].map((file) =>
      JSON.parse(readFileSync(join(folder, file), 'utf8')),
    );
    const like = (own) => ({ ...keys.policies[0], ...own });
    const policies = [
      like({ policy: 'fixed', placement: known.placement }),
      like({ policy: 'centralized' }),
      like({ policy: 'distributed' }),
    ];
    const results = await solve(
      await loadScenario({ ...keys, policies }, { folder, onWarning() {} }),
    );
    const [fixed, centralized, distributed] = results.policies;
    const above = ({ meanDelay }) => meanDelay / known.bestKnown - 1;
    near(t, fixed.meanDelay, known.bestKnown, 1e-9, 'the static model');
    t.ok(above(centralized) <= 1e-3, `centralized is ${above(centralized)} above the best known`);
    t.ok(above(distributed) <= 0.025, `distributed is ${above(distributed)} above it`);
    t.ok(centralized.meanDelay >= known.lowerBound, 'not below the known bound');
    t.ok(
      centralized.lowerBound <= Math.min(known.bestKnown, centralized.meanDelay),
      `gap ${centralized.gap}`,
    );
  });
}
