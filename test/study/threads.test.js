import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import t from 'tap';
import { InputError } from '../../dist/core/errors.js';
import { Document } from '../../dist/scenario/document.js';
import { loadScenario } from '../../dist/scenario/load.js';
import { Backlog } from '../../dist/study/threads/backlog.js';
import { withUnitRunner } from '../../dist/study/threads/unit-runner.js';
import { folderWith, jocad } from '../support.js';
import { small, startJocad, sweep, unitStamps, until } from './sweep-support.js';

const isPiscinaLoaded = () =>
  Object.keys(createRequire(import.meta.url).cache).some((file) => /[/\\]piscina[/\\]/.test(file));

/** Quick, but large enough to be given to threads at once, and too large for `exhaustive`. */
const wide = {
  ...small,
  topology: { ...small.topology, nodes: 24 },
  contents: { count: 300, size: '100MB' },
};

async function runUnits(data, options, units) {
  const scenario = await loadScenario(new Document(data, '.'), { warn() {} });
  return withUnitRunner(scenario, options, (run) => run(units));
}

const units = [
  { policy: 0, replication: 0, detail: true },
  { policy: 1, replication: 0 },
  { policy: 0, replication: 1, variant: { without: ['contention'], load: 2 } },
];

t.test('threads give the same bytes, and start only where they can help', async (t) => {
  const here = await runUnits(wide, { jobs: 1 }, units);
  await runUnits(wide, { jobs: 2 }, units.slice(0, 1));
  await runUnits(wide, { jobs: 2, observer: {} }, units);
  await runUnits(small, { jobs: 2 }, units.slice(0, 2));
  t.notOk(isPiscinaLoaded(), 'not for one job, one unit, an observer or quick work');

  const shares = [];
  const onProgress = (share) => shares.push(share);
  const threaded = await runUnits(wide, { jobs: 2, onProgress }, units);
  t.ok(isPiscinaLoaded());
  t.equal(JSON.stringify(threaded), JSON.stringify(here));
  t.equal(shares.at(-1), 1);
});

t.test('an InputError in a thread is an InputError here', async (t) => {
  const data = { ...wide, policies: ['exhaustive', 'lru'] };
  const here = await runUnits(data, { jobs: 1 }, units).catch((error) => error);
  const there = await runUnits(data, { jobs: 2 }, units).catch((error) => error);
  t.type(there, InputError);
  t.same([there.message, there.place], [here.message, here.place]);
});

t.test('a thread keeps to its group, and joins the largest when none is untouched', async (t) => {
  const backlog = new Backlog(['a1', 'b1', 'a2', 'a3', 'a4', 'c1'], (item) => item[0]);
  const [one, two] = [backlog.forOneThread(), backlog.forOneThread()];
  t.same(
    [one, two, one, two, two, one, two].map((items) => items.next().value),
    ['a1', 'b1', 'a2', 'c1', 'a3', 'a4', undefined],
  );
});

t.test('a failing unit is named, the rest are written, and the status is 1', async (t) => {
  const data = {
    ...wide,
    policies: ['exhaustive', 'most-foa'],
    sweep: { 'topology.nodes': [1, 24] },
  };
  const folder = folderWith(t, { 's.json': data });
  const { status, stderr } = jocad(['sweep', 's.json', '--out', 'two', '--jobs', '2'], folder);
  t.equal(status, 1);
  t.match(stderr, /2 points, 4 units/);
  t.match(stderr, /error: topology\.nodes=24, policy exhaustive, replication 0: /);
  const { results, csv } = await sweep(folder, 's.json');
  t.equal(results.rows.length, 3);
  t.equal(readFileSync(join(folder, 'two/results.csv'), 'utf8'), csv, 'as on one thread');
  t.equal(readFileSync(join(folder, 'two/results.json'), 'utf8').trim(), JSON.stringify(results));
});

t.test('a unit that runs out of memory is named, and the others go on', async (t) => {
  const rates = ['100/h', '1e5/s', '200/h'];
  const data = {
    ...small,
    duration: '10min',
    policies: ['none'],
    sweep: { 'requests.rate': rates },
  };
  const folder = folderWith(t, { 's.json': data });
  const env = { NODE_OPTIONS: '--max-old-space-size=60' };
  const run = startJocad(t, ['sweep', 's.json', '--out', 'out', '--jobs', '1'], folder, env);
  t.equal(await run.ended, 1);
  t.match(run.stderr, 'error: requests.rate=1e5/s, policy none, replication 0: Out of memory.');
  const { rows } = JSON.parse(readFileSync(join(folder, 'out/results.json')));
  t.same(
    rows.map(({ point }) => point),
    [[0], [2]],
  );
});

t.test('points that share a unit do not count it as done before', async (t) => {
  const told = [];
  const data = { ...small, policies: ['lru'], sweep: { title: ['a', 'b'] } };
  await sweep(folderWith(t), data, { tell: (message) => told.push(message) });
  t.same(told, ['2 points, 2 units, 0 done before.']);
});

for (const [signal, jobs, ending] of [
  ['SIGKILL', '2', 'SIGKILL'],
  ['SIGINT', '2', 130],
  ['SIGINT', '1', 130],
]) {
  t.test(`a sweep on ${jobs} threads stops at ${signal}, and resumes`, async (t) => {
    // The last point would take minutes, so the signal is sure to come in the middle of a unit.
    const data = { ...small, policies: ['lru'], sweep: { duration: ['1h', '2h', '100y'] } };
    const folder = folderWith(t, { 's.json': data });
    const running = startJocad(t, ['sweep', 's.json', '--out', 'out', '--jobs', jobs], folder);
    await until(() => unitStamps(join(folder, 'out')).length === 2);
    running.kill(signal);
    t.equal(await running.ended, ending);

    const kept = unitStamps(join(folder, 'out'));
    data.sweep.duration[2] = '3h';
    writeFileSync(join(folder, 's.json'), JSON.stringify(data));
    const told = [];
    const resumed = await sweep(folder, 's.json', { tell: (message) => told.push(message) });
    t.same(told, ['3 points, 3 units, 2 done before.']);
    t.equal(unitStamps(join(folder, 'out')).filter((stamp) => kept.includes(stamp)).length, 2);
    t.equal(resumed.csv, (await sweep(folderWith(t), data)).csv);
  });
}

t.test('shards and their merge on the command line', async (t) => {
  const folder = folderWith(t, { 's.json': { ...small, sweep: { seed: [1, 2] } } });
  for (const shard of ['1', '2']) {
    t.equal(jocad(['sweep', 's.json', '--out', shard, '--shard', `${shard}/2`], folder).status, 0);
  }
  t.equal(jocad(['merge', 's.json', '1', '2', '--out', 'all'], folder).status, 0);
  const { csv } = await sweep(folder, 's.json');
  t.equal(readFileSync(join(folder, 'all/results.csv'), 'utf8'), csv);

  for (const [flag, value] of [
    ['--shard', '0/2'],
    ['--jobs', '0'],
    ['--set', 'seed=3'],
  ]) {
    const { status, stderr } = jocad(['sweep', 's.json', '--out', 'bad', flag, value], folder);
    t.same([status, stderr.startsWith(`error: ${flag}: `)], [2, true], flag);
  }
});
