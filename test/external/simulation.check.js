import { join } from 'node:path';
import t from 'tap';
import { checkReplayCases } from '../simulation/replay-case.js';
import { folderWith, jocad, root } from '../support.js';
import { checkMaxMinCases } from '../transfer/max-min-case.js';

const shared = join(root, '..', 'shared');

t.test('every replay case', async (t) => checkReplayCases(t, join(shared, 'reference/replay')));

for (const folder of ['graph-replay', 'icarus'])
  t.test(`every ${folder} case`, async (t) =>
    checkReplayCases(t, join(shared, 'reference', folder)),
  );

t.test('every radio-replay case', async (t) =>
  checkReplayCases(t, join(shared, 'reference/radio-replay'), 1e-4),
);

t.test('every max-min case', async (t) => checkMaxMinCases(t, join(shared, 'reference/max-min')));

t.test("21 years of MovieLens replay on the paper's network with monthly epochs", async (t) => {
  const folder = folderWith(t, {
    'scenario.json': {
      topology: join(root, 'topologies/paper.yaml'),
      contents: { size: { min: '100MB', max: '300MB' } },
      requests: join(shared, 'data/requests/ml-latest-small-2016-ratings.csv'),
      transfers: 'dedicated',
      epochs: { every: '30d', at: '03:00' },
      policies: ['none', 'most-foa', 'distributed'],
    },
  });
  const [none, mostFoa, distributed] = JSON.parse(
    jocad(['run', 'scenario.json', '--json'], folder).stdout,
  ).policies;
  t.equal(distributed.requests.mean, 100_004, 'every rating is a request');
  t.equal(none.firstTimeMisses.mean, 9066, 'each film is new once');
  t.equal(none.hitRate.mean, 0);
  t.ok(distributed.hitRate.mean > mostFoa.hitRate.mean, 'neighbours add hits');
});

t.test('the shortest replay of MovieLens gives centralized daily epochs, and hits', async (t) => {
  const folder = folderWith(t, {
    'scenario.json': {
      topology: { generate: 'ring', nodes: 4, storage: '10GB' },
      contents: { size: '200MB' },
      requests: join(shared, 'data/requests/ml-latest-small-2016-ratings.csv'),
      policies: ['centralized', 'lru'],
    },
  });
  const { stdout, stderr } = jocad(['run', 'scenario.json', '--json'], folder);
  const [centralized] = JSON.parse(stdout).policies;
  t.ok(centralized.hitRate.mean > (4 * 50) / 9066, 'more than 200 films picked at random would');
  t.match(stderr, /centralized: .* places anew every day/);
});
