// What an epoch knows, when it takes place, and what it chooses to fetch.
import { join } from 'node:path';
import t from 'tap';
import { range } from '../../dist/core/arrays.js';
import { folderWith, jocad, near } from '../support.js';
import { MB, replayRows, simulate, sized, uneven } from './support.js';

const times = (count, start, content) => range(count).map((k) => `${start + k},u,${content},a`);

t.test('ewma keeps 1 - smoothing of the past', async (t) => {
  // After x 8 times and then y n times, x weighs 0.75 x 8 and y weighs 0.25 n.
  const heldAfter = async (n) => {
    const requests = [...times(8, 0, 'x'), ...times(n, 100, 'y'), '200,u,x,b'];
    const { policy } = await replayRows(t, requests, {
      topology: uneven({ a: 1 }),
      contents: sized({ x: 1, y: 1 }),
      epochs: { every: 100, fill: 'instant', estimator: 'ewma', smoothing: 0.25 },
      policies: ['most-foa'],
    });
    return policy.placement.a;
  };
  t.same(await heldAfter(23), ['x']);
  t.same(await heldAfter(25), ['y']);
});

t.test('a fill budget goes to the most delay saved per byte', async (t) => {
  // The large content saves 2 x 10 units, and each small one 3 x 5.
  const requests = [
    ...times(2, 0, 'large'),
    ...times(3, 10, 'p'),
    ...times(3, 20, 'q'),
    '100,u,p,b',
  ];
  const { policy } = await replayRows(t, requests, {
    topology: uneven({ a: 20 }),
    contents: sized({ large: 10, p: 5, q: 5 }),
    epochs: { every: 100, fill: 'instant', fillBudget: 10 * MB },
    policies: ['most-foa'],
  });
  t.same(policy.placement.a, ['p', 'q']);
});

t.test('no epoch takes place at the end of a synthetic workload', async (t) => {
  const { results } = await simulate({
    ...{ duration: '2d', warmup: '1d', transfers: 'dedicated', epochs: { every: '1d' } },
    topology: { generate: 'star', nodes: 2, storage: '100MB' },
    contents: { count: 1000, size: '10MB' },
    // So many that some are open at the end.
    requests: { rate: '600/h', zipf: 0 },
    policies: ['instant', 'transfer'].map((fill) => ({ policy: 'most-foa', fill, name: fill })),
  });
  for (const { epochs, fillBytes, placement } of results.policies) {
    t.same(
      epochs.map(({ time }) => time),
      [86400],
    );
    t.equal(fillBytes.mean, epochs[0].fillBytes);
    t.same(
      Object.values(placement).map(({ length }) => length),
      [10, 10],
    );
  }
});

t.test("an epoch at a replay's last instant comes before its requests", async (t) => {
  const { log } = await replayRows(t, ['0,u,x,a', '100,u,x,a'], {
    ...{ topology: uneven({ a: 1 }), contents: sized({ x: 1 }), duration: 100 },
    ...{ epochs: { every: 100, fill: 'instant' }, policies: ['most-foa'] },
  });
  t.equal(log[1].source, 'a');
});

const appearing = {
  ...{ duration: '3d', transfers: 'dedicated', epochs: { every: '12h', fill: 'instant' } },
  topology: { generate: 'star', nodes: 2, storage: '100GB' },
  contents: { count: 10, size: { min: '1MB', max: '3MB' } },
  requests: {
    rate: '20/h',
    newContents: { rate: '10/d', lifespan: '2h', share: 0.8 },
    flashCrowds: [{ at: '50h', duration: '1h', content: 'news', rate: '10/h' }],
  },
  policies: ['greedy'],
};

t.test('greedy cannot hold a content before it appears', async (t) => {
  const { policy, log } = await simulate(appearing);
  const upcoming = new Set(log.map(({ content }) => content).filter((id) => id.startsWith('new')));
  t.ok(upcoming.has('news') && upcoming.size > 10);
  t.equal(policy.firstTimeMisses.mean, upcoming.size);
});

t.test('nor can it in the replay of that workload', async (t) => {
  const folder = folderWith(t, { 's.json': appearing });
  jocad(['generate', 's.json', '--out', 'replay'], folder);
  const [generated, replayed] = ['s.json', join('replay', 'scenario.yaml')].map(
    (file) => JSON.parse(jocad(['run', file, '--json'], folder).stdout).policies[0],
  );
  for (const figure of ['meanDelay', 'hitRate', 'firstTimeMisses'])
    near(t, replayed[figure].mean, generated[figure].mean, 1e-9, figure);
  t.same(replayed.epochs.slice(0, 5), generated.epochs);
});

t.test('a policy with nothing to start from and no epochs gets daily ones', async (t) => {
  const run = (keys) =>
    replayRows(t, ['0,u,x,a', '86399,u,x,a', '86500,u,x,a'], {
      ...{ topology: uneven({ a: 1 }), contents: sized({ x: 1, y: 1 }) },
      ...{ policies: [{ policy: 'centralized', fill: 'instant' }], ...keys },
    });
  const daily = await run({});
  t.same(
    daily.log.map(({ source }) => source),
    ['origin', 'origin', 'a'],
  );
  t.match(daily.policy.warnings, [{ kind: 'default-epochs', message: /every day/ }]);
  t.same(daily.warnings, [], 'its own epoch keys have an effect');
  t.same((await run({ demand: { a: { y: 1 } } })).policy.epochs, [], 'but not with a demand');
});

t.test('an empty content in a table of contents is placed as one byte', async (t) => {
  const folder = folderWith(t, { 'c.csv': 'id,size\nx,0\ny,1MB\n' });
  const { policy } = await replayRows(t, ['1,u,x,a', '2,u,y,a', '200,u,x,a'], {
    topology: uneven({ a: 2 }),
    contents: { file: join(folder, 'c.csv') },
    epochs: { every: 100 },
    policies: ['greedy'],
  });
  t.equal(policy.epochs[0].fillBytes, MB + 1);
});
