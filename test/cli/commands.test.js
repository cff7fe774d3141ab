import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import t from 'tap';
import { checkReplayCases, readCsv } from '../simulation/replay-case.js';
import { tenMegabyteContents, triangle } from '../simulation/support.js';
import { bin, folderWith, jocad, near, root } from '../support.js';

const scenario = {
  topology: triangle(),
  contents: tenMegabyteContents,
  demand: { a: { x: 3, y: 1 } },
  requests: { rate: '1/min' },
  duration: '2h',
  policies: ['most-foa', { policy: 'centralized', name: '=../best' }],
};
const json = (args, folder) => JSON.parse(jocad([...args, '--json'], folder).stdout);

t.test('reference replays match request by request', async (t) =>
  checkReplayCases(t, join(root, 'test/fixtures/replay')),
);

t.test('bad input exits 2 with one message and no stack', async (t) => {
  const folder = folderWith(t, { 's.json': scenario, 'typo.json': { ...scenario, sead: 1 } });
  const cases = [
    [
      ['run', 'typo.json'],
      /^error: typo.json:\d+: sead: Unknown key "sead". Did you mean "seed"\?\n$/,
    ],
    [['run', 'gone.yaml'], /^error: gone.yaml: .*no such file.*\n$/],
    [['run', 's.json', '--log', 'log.csv'], /one policy and one replication/],
    [['run', 's.json', '--out', 's.json'], /a file, not a folder/],
    [['run', 's.json', '--set', 'duration='], /duration: A synthetic workload needs one/],
    [['solve', 's.json', '--delivery', 'slowest'], /Allowed choices/],
    [['validate', 's.json', '--loads', '1,x'], /--loads/],
    [['init', 's.json'], /exists already/],
  ];
  for (const [args, stderr] of cases)
    t.match(jocad(args, folder), { status: 2, stdout: /^$/, stderr }, args.join(' '));
});

t.test('run saves the same bytes each time, and users’ text stays text', async (t) => {
  const folder = folderWith(t, { 's.json': scenario });
  const [first, second] = ['one', 'two'].map((out) =>
    jocad(['run', 's.json', '--set', 'replications=2', '--out', out], folder),
  );
  t.match(first.stdout, /most-foa +vertical +head start +\d+\.\d+ ±\d\.\d+ s/);
  t.equal(first.stdout, second.stdout);
  for (const file of [
    'results.json',
    'results.csv',
    'windows.csv',
    'nodes.csv',
    'links.csv',
    'report.html',
  ]) {
    t.ok(
      readFileSync(join(folder, 'one', file)).equals(readFileSync(join(folder, 'two', file))),
      file,
    );
  }
  t.match(JSON.parse(readFileSync(join(folder, 'one/results.json'))), {
    format: 'jocad-run',
    version: 1,
    seed: 1,
  });
  t.equal(readCsv(join(folder, 'one/results.csv'))[1].policy, "'=../best");
  t.strictSame(readdirSync(join(folder, 'one/placements')), ['best.json', 'most-foa.json']);
});

t.test('solve saves placements that fixed can load', async (t) => {
  const folder = folderWith(t, {
    's.json': scenario,
    'again.json': {
      ...scenario,
      policies: [{ policy: 'fixed', placement: 'out/placements/centralized.json' }],
    },
  });
  const [best] = json(
    ['solve', 's.json', '--policy', 'centralized', '--out', 'out'],
    folder,
  ).policies;
  near(t, best.meanDelay, (3 * 10 + 12) / 4);
  near(t, best.totalDelay, 3 * 10 + 12);
  t.ok(best.lowerBound <= best.meanDelay);
  t.has(json(['solve', 'again.json'], folder).policies[0], {
    meanDelay: best.meanDelay,
    lowerBound: null,
  });
  const [vertical] = json(
    ['solve', 's.json', '--policy', 'centralized', '--delivery', 'vertical'],
    folder,
  ).policies;
  near(t, vertical.meanDelay, (3 * 10 + 15) / 4);
});

t.test('generated traces replay to the same delays and hit rates', async (t) => {
  const synthetic = {
    duration: '30h',
    warmup: '5h',
    topology: { generate: 'hex', nodes: 6, storage: '100MB' },
    contents: { count: 40, size: { min: '5MB', max: '25MB' } },
    users: { arrivals: '20/h', session: '1h' },
    requests: {
      ratePerUser: '3/h',
      profile: 'evening',
      ranking: 'home',
      newContents: { rate: '1/h', lifespan: '3h', share: 0.2 },
    },
    mobility: { model: 'manhattan', handoverDelay: 0.1 },
    outages: [{ node: 'men-2', from: '9h', to: '10h', cache: 'lost' }],
    epochs: { every: '8h', at: '03:00' },
    policies: ['greedy', 'distributed', { policy: 'most-foa', estimator: 'mobility-aware' }, 'lru'],
  };
  const anonymous = { ...scenario, warmup: '10min' };
  for (const keys of [synthetic, anonymous]) {
    const folder = folderWith(t, { 's.json': keys });
    t.equal(jocad(['generate', 's.json', '--out', 'replay'], folder).status, 0);
    const figures = (file) =>
      json(['run', file], folder).policies.map((p) =>
        [p.requests, p.meanDelay, p.p95Delay, p.localHitRate, p.globalHitRate, p.handovers].map(
          ({ mean }) => mean.toPrecision(10),
        ),
      );
    t.strictSame(figures('replay/scenario.yaml'), figures('s.json'));
  }
});

t.test('init writes a scenario that runs without a warning', async (t) => {
  const folder = folderWith(t);
  jocad(['init'], folder);
  t.match(jocad(['run', 'scenario.yaml', '--policy', 'most-foa'], folder), {
    status: 0,
    stderr: /^$/,
    stdout: /mean delay/,
  });
});

t.test('the JSON Schema lists the keys and refuses others', async (t) => {
  t.match(JSON.parse(jocad(['schema']).stdout), {
    required: ['topology'],
    additionalProperties: false,
    properties: { epochs: {} },
  });
});

t.test('Ctrl-C stops a run and leaves no file half written', async (t) => {
  const folder = folderWith(t, {
    's.json': { ...scenario, duration: '1000y', policies: ['none'] },
  });
  const child = spawn(process.execPath, [bin, 'run', 's.json', '--log', 'logs/log.csv'], {
    cwd: folder,
  });
  while (!existsSync(join(folder, 'logs')) && child.exitCode === null) await setTimeout(20);
  child.kill('SIGINT');
  t.equal((await once(child, 'exit'))[0], 130);
  t.strictSame(readdirSync(join(folder, 'logs')), []);
});
