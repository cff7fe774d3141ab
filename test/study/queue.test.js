import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import t from 'tap';
import { VERSION } from '../../dist/core/version.js';
import { admit, Declined } from '../../dist/study/queue/admission.js';
import { connect } from '../../dist/study/queue/connection.js';
import { openQueue } from '../../dist/study/queue/submitter.js';
import { InputCache } from '../../dist/study/threads/input-cache.js';
import { example } from '../plugins/support.js';
import { folderWith } from '../support.js';
import { small, start, startJocad, sweep, until } from './sweep-support.js';

const PASSWORD = 'open/sesame';
const SECRET = /sesame/;

const isAbsent = spawnSync('redis-server', ['--version']).status !== 0;
const needsRedis = {
  skip: isAbsent && process.env.JOCAD_REQUIRE_PROGRAMS !== '1' && 'redis-server is not installed',
};

async function listen(t) {
  const server = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => server.close());
  return server;
}

async function freePort(t) {
  const server = await listen(t);
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

const urlOf = (port, password = PASSWORD) =>
  `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;

/** Starts a server of the test's own on loopback, which keeps nothing on disk. */
async function startRedis(t, wantedPort, ...more) {
  if (isAbsent) throw new Error('redis-server is not installed.');
  const port = wantedPort ?? (await freePort(t));
  const flags = ['--port', port, '--bind', '127.0.0.1', '--save', '', '--requirepass', PASSWORD];
  const server = start(t, 'redis-server', [...flags, ...more], { cwd: folderWith(t) });
  await until(() => server.stdout.includes('Ready to accept'));
  return { ...server, port, url: urlOf(port) };
}

async function startWorker(t, url, ...flags) {
  const worker = startJocad(t, ['worker', '--queue', url, '--jobs', '1', ...flags], folderWith(t));
  await until(() => worker.stderr.includes('Taking units'));
  return worker;
}

async function sweepThrough(url, folder, data, tell = () => {}) {
  const executor = await openQueue(url, { onProgress() {}, tell });
  return sweep(folder, data, { executor }).finally(() => executor.close());
}

const unitsStarted = ({ stderr }) => stderr.match(/Unit \w+ started/g) ?? [];

const traced = {
  's.json': {
    ...small,
    contents: undefined,
    duration: undefined,
    requests: 'requests.csv',
    sweep: { transfers: ['shared', 'pipelined'] },
  },
  'requests.csv': 'time,content,size\n0,v,1000000\n1,w,2000000\n9,v,1000000\n',
};

t.test('a worker admits only data of its own version that names hashed files', async (t) => {
  const folder = folderWith(t, { 'requests.csv': 'abc' });
  // The SHA-256 of "abc", from FIPS 180-2.
  const sha256 = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';
  const scenario = { topology: small.topology, requests: 'requests.csv', policies: ['lru'] };
  const job = {
    ...{ format: 'jocad-job', jocad: VERSION, mode: 'simulated', replication: 0 },
    scenario: JSON.stringify(scenario),
    inputs: [{ path: 'requests.csv', sha256 }],
    folders: [join(folder, 'elsewhere'), folder],
  };
  const admitted = (edit, inputFolder) =>
    admit({ ...job, ...edit }, new InputCache(), { inputFolder });
  const withKeys = (keys) => ({ scenario: JSON.stringify({ ...scenario, ...keys }) });
  const declined = (...args) => admitted(...args).catch((error) => error instanceof Declined);
  t.equal((await admitted({})).folder, folder);
  t.equal(await declined({ jocad: '0.0.0' }), true);
  t.equal(await declined({ inputs: [{ path: 'requests.csv', sha256: '0' }] }), true);
  t.equal(await declined({}, folderWith(t)), true, 'it keeps to its --inputs');
  await t.rejects(admitted({ mode: 'other' }), /not a job/);
  await t.rejects(admitted(withKeys({ colour: 'red' })), /Unknown key/);
  for (const keys of [
    { requests: '*.csv' },
    { mobility: 'other.csv' },
    { topology: 'other.yaml' },
    { contents: 'other.csv' },
    { demand: 'other.csv' },
    { policies: [{ policy: 'fixed', placement: 'other.json' }] },
  ]) {
    await t.rejects(admitted(withKeys(keys)), /the hash of every file/, JSON.stringify(keys));
  }
});

// These mostly wait.
t.jobs = 4;

t.test('only a worker with --allow-code runs a policy file', needsRedis, async (t) => {
  const { url } = await startRedis(t);
  const folder = folderWith(t, { 'mine.js': example('lru.js') });
  const keys = { ...small, policies: ['./mine.js'] };
  await startWorker(t, url);
  t.match((await sweepThrough(url, folder, keys)).results.failures, [{ message: /--allow-code/ }]);
  await startWorker(t, url, '--allow-code');
  const builtIn = { ...small, policies: [{ policy: 'lru', name: 'mine' }] };
  t.equal((await sweepThrough(url, folder, keys)).csv, (await sweep(folderWith(t), builtIn)).csv);
});

t.test('a server that is absent or mute is a clear error without the password', async (t) => {
  const folder = folderWith(t, traced);
  const port = await freePort(t);
  for (const command of [['sweep', 's.json', '--out', 'out'], ['worker']]) {
    const run = startJocad(t, [...command, '--queue', urlOf(port)], folder);
    t.equal(await run.ended, 2);
    t.match(
      run.stderr,
      `error: --queue: Cannot use Redis at redis://127.0.0.1:${port}: ECONNREFUSED`,
    );
    t.notMatch(run.stderr, SECRET);
  }
  await t.rejects(connect(urlOf((await listen(t)).address().port)), /no answer/);
  const malformed = await connect(`redis://:${PASSWORD}@127.0.0.1`).catch((error) => error);
  t.match(malformed.message, 'not a Redis URL');
  t.notMatch(malformed.message, SECRET);
});

t.test("a killed worker's unit is run by the other, to the same bytes", needsRedis, async (t) => {
  const { url, port } = await startRedis(t);
  const folder = folderWith(t, {
    's.json': { ...small, duration: '30d', sweep: { seed: [1, 2] } },
  });
  const doomed = await startWorker(t, url, '--lease', '2s');
  const run = startJocad(t, ['sweep', 's.json', '--out', 'queued', '--queue', url], folder);
  await until(() => unitsStarted(doomed).length > 0);
  doomed.kill('SIGKILL');
  const survivor = await startWorker(t, url, '--lease', '2s');
  t.equal(await run.ended, 0);
  t.ok(unitsStarted(survivor).includes(unitsStarted(doomed).at(-1)));
  const { csv } = await sweep(folder, 's.json');
  t.equal(readFileSync(join(folder, 'queued/results.csv'), 'utf8'), csv);

  const written = readdirSync(join(folder, 'queued'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8'));
  t.notOk([run.stdout, run.stderr, survivor.stderr, ...written].some((text) => SECRET.test(text)));
  await t.rejects(connect(urlOf(port, 'wrong')), /wants a password/);
});

t.test('a solve that outlasts the lease is run once', needsRedis, async (t) => {
  const { url } = await startRedis(t);
  // With a second thread, the worker would take the unit again if its lease ran out.
  const worker = await startWorker(t, url, '--lease', '3s', '--jobs', '2');
  const { results } = await sweepThrough(url, folderWith(t), {
    topology: { ...small.topology, nodes: 12, storage: '1GB' },
    contents: { ...small.contents, count: 2000 },
    demand: { zipf: 0.8 },
    policies: [{ policy: 'centralized', gap: 0, effort: 1e6, timeLimit: '7s' }],
  });
  t.equal(results.rows.length, 1);
  t.equal(unitsStarted(worker).length, 1);
  t.match(worker.stderr, /took ([7-9]|\d\d)(\.\d+)? s/);
});

t.test('workers need the same inputs, and serve several sweeps', needsRedis, async (t) => {
  const { url } = await startRedis(t);
  const changed = folderWith(t, { 'requests.csv': `${traced['requests.csv']}10,v,1000000\n` });
  await startWorker(t, url, '--inputs', changed);
  const { failures } = (await sweepThrough(url, folderWith(t, traced), 's.json')).results;
  t.match(failures, { length: 4, 0: { message: /requests\.csv is missing, or differs/ } });

  await startWorker(t, url, '--inputs', folderWith(t, traced));
  const sweeps = ['s.json', 's.json', { ...small, precision: '5%' }];
  const queued = await Promise.all(
    sweeps.map((data) => sweepThrough(url, folderWith(t, traced), data)),
  );
  for (const [index, data] of sweeps.entries()) {
    t.equal(queued[index].csv, (await sweep(folderWith(t, traced), data)).csv);
  }
});

t.test('a sweep outlives a server that restarts without its data', needsRedis, async (t) => {
  const server = await startRedis(t);
  const folder = folderWith(t, traced);
  const queued = sweepThrough(server.url, folder, 's.json');
  const { redis } = await connect(server.url);
  while ((await redis.llen('bull:jocad:wait')) < 4) await redis.ping();
  redis.disconnect();
  server.kill('SIGKILL');
  await server.ended;
  await startRedis(t, server.port);
  // Without --inputs it finds the files where the sweep has them.
  await startWorker(t, server.url);
  t.equal((await queued).csv, (await sweep(folderWith(t, traced), 's.json')).csv);
});

const startRestrictedRedis = (t, ...rules) =>
  startRedis(
    t,
    undefined,
    '--user',
    'default',
    'on',
    `>${PASSWORD}`,
    '~bull:jocad:*',
    '+@all',
    ...rules,
  );

t.test('without CLIENT, one able worker suffices, and nothing is left', needsRedis, async (t) => {
  const { url } = await startRestrictedRedis(t, '-@dangerous', '-client', '+info');
  await startWorker(t, url, '--inputs', folderWith(t));
  await startWorker(t, url);
  const told = [];
  const { csv } = await sweepThrough(url, folderWith(t, traced), 's.json', (m) => told.push(m));
  t.equal(csv, (await sweep(folderWith(t, traced), 's.json')).csv);
  t.same(told, [], 'it does not say that it waits for a worker');

  const { redis } = await connect(url);
  t.teardown(() => redis.disconnect());
  const [, keys] = await redis.scan(0, 'COUNT', 1000);
  t.same(
    keys.filter((key) => /result|completed|failed/.test(key)),
    [],
  );
  t.notMatch(JSON.stringify(await redis.xrange('bull:jocad:events', '-', '+')), 'meanDelay');
});

t.test('a forbidden command is one line and status 2', needsRedis, async (t) => {
  for (const [rule, cause] of [
    ['-info', /forbids the command INFO/],
    ['-@scripting', /NOPERM.*eval/],
  ]) {
    const { url } = await startRestrictedRedis(t, rule);
    for (const command of [['worker'], ['sweep', 's.json', '--out', 'out']]) {
      const run = startJocad(t, [...command, '--queue', url], folderWith(t, traced));
      t.equal(await run.ended, 2, `${command[0]} ${rule}`);
      t.match(run.stderr.match(/^error: .*/gm), { length: 1, 0: cause });
      t.notMatch(run.stderr, /^\s+at |ready check/m);
    }
  }
});

const needsOpenssl = { skip: spawnSync('openssl', ['version']).status !== 0 && 'no openssl' };

t.test('TLS sends the host name, and says how to trust a certificate', needsOpenssl, async (t) => {
  const folder = folderWith(t);
  const request = 'req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=localhost';
  spawnSync('openssl', request.split(' '), { cwd: folder });
  const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(folder, name)));
  const names = [];
  const SNICallback = (name, done) => done(null, void names.push(name));
  const server = createTlsServer({ key, cert, SNICallback }).listen(0, 'localhost');
  await once(server, 'listening');
  t.teardown(() => server.close());
  await t.rejects(connect(`rediss://localhost:${server.address().port}`), /NODE_EXTRA_CA_CERTS/);
  t.same(names, ['localhost']);
});
