// Changing later requests never changes an earlier decision.
import fc from 'fast-check';
import t from 'tap';
import { evictionPolicies } from '../../dist/eviction/policies.js';
import { placementPolicies } from '../../dist/placement/policies.js';
import { estimators } from '../../dist/simulation/epochs/estimators.js';
import { MB, replayRows, uneven } from './support.js';

const SPLIT = 400;
const requestsIn = (from, to, contents) =>
  fc
    .array(
      fc.tuple(
        fc.integer({ min: from, max: to }),
        fc.nat(3),
        fc.nat(contents - 1),
        fc.constantFrom('a', 'b', 'bs'),
      ),
      { minLength: 25, maxLength: 40 },
    )
    .map((rows) => rows.map(([time, user, one, cell]) => `${time},u${user},c${one},${cell}`));
// The later requests bring new contents too, and may begin at the very instant of an epoch.
const later = requestsIn(SPLIT, 2 * SPLIT, 12);
const traces = fc.sample(fc.tuple(requestsIn(0, SPLIT - 1, 6), later, later), {
  seed: 1,
  numRuns: 6,
});

async function decisions(t, rows, policy) {
  const { log, policy: results } = await replayRows(t, rows, {
    topology: uneven({ a: 5, b: 4, bs: 3 }),
    contents: { size: { min: 0.2 * MB, max: 3 * MB } },
    transfers: 'shared',
    epochs: { every: 100 },
    policies: [policy],
  });
  const served = log.filter(({ time }) => time < SPLIT);
  return JSON.stringify([
    served
      .map(({ time, user, content, cell, source }) => [time, user, content, cell, source])
      .sort(),
    results.epochs.filter(({ time }) => time <= SPLIT),
  ]);
}

const policies = [
  ...Object.keys(evictionPolicies).map((policy) => ({ policy })),
  ...Object.keys(placementPolicies).map((policy) => ({ policy })),
  ...Object.keys(estimators).map((estimator) => ({ policy: 'distributed', estimator })),
  ...['auto', 0.4].map((reserve) => ({ policy: 'distributed', estimator: 'adaptive', reserve })),
];
for (const policy of policies) {
  const values = Object.values(policy);
  const seesFuture = values.some((name) => ['oracle', 'hindsight', 'belady'].includes(name));
  t.test(
    `${values.join(' ')} ${seesFuture ? 'goes' : 'does not go'} by later requests`,
    async (t) => {
      let changed = 0;
      for (const [past, ...futures] of traces) {
        const one = await decisions(t, [...past, ...futures[0]], policy);
        if (one !== (await decisions(t, [...past, ...futures[1]], policy))) changed++;
      }
      t.equal(changed > 0, seesFuture);
    },
  );
}
