import t from 'tap';
import { range, sum } from '../../dist/core/arrays.js';
import { loadScenario, solve } from '../../dist/index.js';
import { near } from '../support.js';

t.test('a demand that is too large to store is still evaluated whole', async (t) => {
  // 4,000 nodes leave room for the first 1,000 of the 3,000 ranks.
  const keys = {
    topology: { generate: 'star', nodes: 4000, storage: '2MB', baseStationStorage: 0 },
    contents: { count: 3000, size: '1MB' },
    requests: { rate: 1, zipf: 0.7 },
    policies: [{ policy: 'centralized', delivery: 'vertical', effort: 0.01 }],
  };
  const { policies, warnings } = await solve(await loadScenario(keys, { onWarning() {} }));
  const weights = range(3000).map((rank) => (rank + 1) ** -0.7);
  const hits = (weights[0] + weights[1]) / sum(weights);
  const [access, uplink, backhaul] = [0.8, 0.8, 8 / 60];
  const delay = access + (3999 * (1 - hits) * (uplink + backhaul) + backhaul) / 4000;
  near(t, policies[0].hitRate, (hits * 3999) / 4000);
  near(t, policies[0].meanDelay, delay);
  t.ok(policies[0].lowerBound <= delay && policies[0].lowerBound > 0.99 * delay, 'the bound holds');
  t.match(warnings, [{ message: /only each cell's most popular contents/ }]);
});
