import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { Document } from '../../dist/scenario/document.js';
import { loadScenario } from '../../dist/scenario/load.js';
import { inProcess } from '../../dist/library/in-process.js';
import { firstReplications, wantedReplications } from '../../dist/study/precision.js';
import { runScenario } from '../../dist/study/run.js';
import { solveScenario } from '../../dist/study/solve.js';
import { mergingExecutor } from '../../dist/study/sweep/executor.js';
import { runShard } from '../../dist/study/sweep/sweep.js';
import { folderWith, near } from '../support.js';
import { small, sweep, unitStamps } from './sweep-support.js';

const load = (data, folder) => loadScenario(new Document(data, folder), { warn() {} });

async function run(data, folder = '.') {
  const scenario = await load(data, folder);
  return runScenario(scenario, inProcess(scenario, {}));
}

/** One content of 80 Mbit, wanted at a: 8 s from a, and 16 s more over the uplink. */
const pair = {
  topology: {
    baseStation: 'bs',
    backhaul: '40Mbps',
    nodes: [
      { id: 'a', storage: 0, access: '10Mbps' },
      { id: 'bs', storage: 0, access: '10Mbps' },
    ],
    links: [{ between: ['a', 'bs'], bandwidth: '5Mbps' }],
  },
  contents: [{ id: 'v', size: '10MB' }],
  demand: { a: { v: 1 } },
  policies: ['greedy'],
};

/** A scenario that names a file under every key that can. */
const filed = {
  'scenario.json': {
    topology: 'net.json',
    contents: 'contents.csv',
    demand: 'demand.csv',
    requests: 'parts/*.csv',
    mobility: 'moves.csv',
    policies: ['lru', 'greedy', { policy: 'fixed', placement: 'held.json' }],
    sweep: { transfers: ['shared', 'dedicated'] },
  },
  'net.json': { ...pair.topology, nodes: pair.topology.nodes.map((n) => ({ ...n, storage: 1e7 })) },
  'contents.csv': 'id,size\nv,10000000\nw,5000000\n',
  'demand.csv': 'cell,content,weight\na,v,1\n',
  'parts/1.csv': 'time,user,content\n0,u,v\n1,u,w\n',
  'parts/2.csv': 'time,user,content\n50,u,v\n90,u,w\n',
  'moves.csv': 'time,user,cell\n0,u,a\n55,u,bs\n',
  'held.json': { format: 'jocad-placement', version: 1, placement: { a: ['v'] } },
};

t.test('a static sweep gives the delays of a hand calculation, in the order written', async (t) => {
  const { results, csv } = await sweep(folderWith(t), {
    ...pair,
    sweep: { 'topology.nodes.a.storage': [0, '10MB'], 'topology.backhaul': ['40Mbps', '8Mbps'] },
  });
  t.equal(results.mode, 'static');
  const [header, ...lines] = csv.trimEnd().split('\n');
  t.match(
    header,
    'topology.nodes.a.storage,topology.nodes.a.storageText,topology.backhaul,topology.backhaulText,' +
      'policy,replications,meanDelay,meanDelayCi95,',
  );
  t.same(
    lines.map((line) => line.split(',').slice(0, 6).join()),
    [
      '0,0,40000000,40Mbps,greedy,1',
      '0,0,8000000,8Mbps,greedy,1',
      '10000000,10MB,40000000,40Mbps,greedy,1',
      '10000000,10MB,8000000,8Mbps,greedy,1',
    ],
  );
  [8 + 16 + 2, 8 + 16 + 10, 8, 8].forEach((delay, at) => near(t, +lines[at].split(',')[6], delay));
  t.match(results.rows[2].nodes[0], { id: 'a', figures: { hitRate: { mean: 1 } } });
});

t.test('static replication r is the instance of seed + r, without reactive caches', async (t) => {
  const data = { ...small, seed: 7, replications: 2 };
  const { results, warnings } = await sweep(folderWith(t), data, { static: true });
  const delayAt = async (seed) =>
    (await solveScenario(await load({ ...small, seed }, '.'))).policies[0].meanDelay;
  const [first, second] = [await delayAt(7), await delayAt(8)];
  t.match(results.rows, { length: 1, 0: { policy: 'most-foa', point: [], replications: 2 } });
  near(t, results.rows[0].figures.meanDelay.mean, (first + second) / 2);
  // Student's t with one degree of freedom is tan(0.475 pi).
  const halfWidth = (Math.tan(0.475 * Math.PI) * Math.abs(first - second)) / 2;
  near(t, results.rows[0].figures.meanDelay.ci95, halfWidth, 1e-6);
  t.match(warnings, { length: 1, 0: /lru is left out/ });
});

t.test('each point has the figures that running it alone gives', async (t) => {
  const folder = folderWith(t, filed);
  const moving = {
    ...small,
    replications: 2,
    users: { count: 10 },
    mobility: { model: 'markov', dwell: '5min' },
    epochs: { every: '30min' },
    sweep: filed['scenario.json'].sweep,
  };
  for (const data of [moving, filed['scenario.json']]) {
    const { rows } = (await sweep(folder, data)).results;
    for (const [index, transfers] of data.sweep.transfers.entries()) {
      const { policies } = await run({ ...data, transfers }, folder);
      const own = rows.filter(({ point }) => point[0] === index);
      t.has(
        policies,
        own.map(({ policy, figures }) => ({ name: policy, ...figures })),
      );
      t.equal(own.length, policies.length);
    }
  }
});

t.test('paths reach into lists, and values may be mappings or lists', async (t) => {
  const { results, csv } = await sweep(folderWith(t), {
    ...pair,
    topology: undefined,
    sweep: {
      'topology.nodes.*.storage': ['10MB'],
      topology: [pair.topology],
      'policies.0.delivery': ['fastest'],
      policies: [['none'], [{ policy: 'greedy', name: '=x' }]],
      replications: [2],
    },
  });
  near(t, results.rows[0].figures.meanDelay.mean, 26);
  near(t, results.rows[1].figures.meanDelay.mean, 8);
  t.match(csv, 'policies.0.delivery,policies,sweep.replications,policy,replications,');
  t.match(csv, `fastest,"[{policy: greedy, name: =x}]",2,'=x,2,`);
});

t.test('a bad path or value stops the sweep before anything runs', async (t) => {
  const head = `${Object.entries(small)
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`)
    .join('')}sweep:\n`;
  const thousand = JSON.stringify(Array.from({ length: 1000 }, (_, index) => index));
  for (const [lines, message] of [
    ['  seed:\n    - 1\n    - soon', /s\.yaml:9: seed: .*"soon".*At the point seed=soon/],
    ['  topology.storge: [1GB]', /s\.yaml:7: .*Unknown key "storge".*topology\.storge=1GB/],
    ['  policies.5.delivery: [fastest]', /s\.yaml:7: .*has no item "5".*delivery=fastest/],
    ['  policies.lru.admit: [never]', /s\.yaml:7: policies\.1\.admit: /],
    ['  warmup: [1h, 3h]', /s\.yaml:7: warmup: .*At the point warmup=3h/],
    ['  requests: [{rate: 1/h}, absent.csv]', /s\.yaml:7: .*There is no file/],
    ['  seed: 3', /s\.yaml:7: sweep\.seed: Expected a list/],
    [
      '  topology.nodes.*.storage: [1GB]',
      /s\.yaml:7: .*has no topology\.nodes\.\*\.storage: topology\.nodes is not written as a list/,
    ],
    [
      '  requests.zipf.x: [1]',
      /s\.yaml:7: .*has no requests\.zipf\.x: requests\.zipf is one value/,
    ],
    ['  outages.0.from: [1h]', /s\.yaml:7: .*has no outages\.0\.from: outages is not/],
    ['  warmup: {from: 1s, to: 1GB, points: 2}', /s\.yaml:7: sweep\.warmup: "1s" does not fit/],
    ['  warmup: {from: 1h, to: 3h, points: 2}', /s\.yaml:7: warmup: .*At the point warmup=3h/],
    ['  seed: []', /s\.yaml:7: .*at least one value/],
    ['  sweep.seed: [1]', /s\.yaml:7: .*not the path of a key/],
    [`  seed: ${thousand}\n  warmup: ${thousand}`, /1,000,000 points, and 100,000 is the limit/],
  ]) {
    const folder = folderWith(t, { 's.yaml': `${head}${lines}\n` });
    await t.rejects(sweep(folder, 's.yaml'), { name: 'InputError', message }, lines.slice(0, 40));
    t.same(unitStamps(join(folder, 'out')), []);
  }
});

t.test('a key is called idle only if it is so at every point, and then once', async (t) => {
  const warningsOf = async (policies) =>
    (await sweep(folderWith(t), { ...small, epochs: { every: '1h' }, sweep: { policies } }))
      .warnings;
  t.same(await warningsOf([['lru'], ['greedy']]), []);
  t.match(await warningsOf([['lru'], ['fifo']]), { length: 1, 0: /epochs: This has no effect/ });
});

/** Gives a function that sweeps again and tells how many units that ran. */
function counting(folder) {
  return async (data, options) => {
    const before = new Set(unitStamps(join(folder, 'out')));
    await sweep(folder, data, options);
    return unitStamps(join(folder, 'out')).filter((stamp) => !before.has(stamp)).length;
  };
}

t.test('an edit runs again what it can change, and nothing else', async (t) => {
  const ran = counting(folderWith(t));
  const base = { ...small, replications: 2, sweep: { 'topology.storage': ['50MB', '100MB'] } };
  t.equal(await ran(base), 2 * 2 * 2);
  for (const [edit, units] of [
    [{}, 0],
    [{ title: 'Another', duration: '120min', seed: 1 }, 0],
    [{ policies: [{ policy: 'lru', name: 'recent' }, 'most-foa'] }, 0],
    [{ sweep: { 'topology.storage': ['0.1GB', '70MB'] } }, 4],
    [{ replications: 3 }, 4],
    [{ policies: ['most-foa', { policy: 'lru', admit: 'on-request' }] }, 4],
    [{ seed: 2 }, 8],
    [{ warmup: '1min' }, 8],
  ]) {
    t.equal(await ran({ ...base, ...edit }), units, JSON.stringify(edit));
  }
  t.equal(await ran(base, { static: true }), 4, 'a solve is no simulation');
});

t.test('a unit depends on the bytes of its own inputs, wherever they are', async (t) => {
  const first = folderWith(t, filed);
  t.equal(await counting(first)('scenario.json'), 6);
  const folder = join(folderWith(t), 'moved');
  cpSync(first, folder, { recursive: true });
  const ran = counting(folder);
  t.equal(await ran('scenario.json'), 0);
  for (const [name, from, to, units] of [
    ['held.json', '"v"', '"w"', 2],
    ['net.json', '40Mbps', '41Mbps', 6],
    ['contents.csv', 'w,5', 'w,6', 6],
    ['demand.csv', 'a,v', 'a,w', 6],
    ['parts/2.csv', '90', '91', 6],
    ['moves.csv', '55', '56', 6],
  ]) {
    writeFileSync(join(folder, name), readFileSync(join(folder, name), 'utf8').replace(from, to));
    t.equal(await ran('scenario.json'), units, name);
  }
  writeFileSync(join(folder, 'parts/3.csv'), 'time,user,content\n99,u,v\n');
  t.equal(await ran('scenario.json'), 6, 'a new match of a glob');
});

t.test('an input that changes during a sweep gives no result under its old key', async (t) => {
  const folder = folderWith(t, filed);
  const tell = () => writeFileSync(join(folder, 'parts/2.csv'), 'time,user,content\n70,u,v\n');
  const { results } = await sweep(folder, 'scenario.json', { tell });
  t.match(results.failures, { length: 6, 0: { message: /parts\/2\.csv: This file has changed/ } });
  t.same(unitStamps(join(folder, 'out')), []);
});

t.test('a damaged unit is run again, and a newer folder is left alone', async (t) => {
  const folder = folderWith(t);
  const data = { ...small, replications: 3 };
  const { csv } = await sweep(folder, data);
  const files = unitStamps(join(folder, 'out')).map((stamp) =>
    join(folder, 'out/units', stamp.split(' ')[0]),
  );
  const text = (index) => readFileSync(files[index], 'utf8');
  writeFileSync(files[0], '');
  writeFileSync(files[1], text(1).slice(0, 200));
  writeFileSync(files[2], text(2).replace('"meanDelay":', '"meanDelay":1'));
  writeFileSync(files[3], text(4));
  t.equal(await counting(folder)(data), 4);
  t.equal((await sweep(folder, data)).csv, csv);

  writeFileSync(join(folder, 'out/units/format.json'), '{"format": "jocad-units", "version": 2}');
  await t.rejects(sweep(folder, data), { name: 'InputError', message: /Upgrade jocad/ });
});

t.test('the rule for precision', async (t) => {
  const rule = { replications: 1, precision: 0.02, maxReplications: 30 };
  const delays = (ci95) => [
    { mean: 10, ci95: 0.01 },
    { mean: 100, ci95 },
    { mean: null, ci95: null },
  ];
  t.equal(firstReplications({ replications: 2 }), 2);
  t.equal(firstReplications(rule), 5);
  t.equal(firstReplications({ ...rule, maxReplications: 3 }), 3);
  t.equal(wantedReplications(rule, 10, delays(2)), 10, 'narrow enough');
  t.equal(wantedReplications(rule, 10, delays(2.5)), 16, '10 x 1.25 squared, rounded up');
  t.equal(wantedReplications(rule, 10, delays(9)), 20, 'twice as many at most');
  t.equal(wantedReplications(rule, 20, delays(9)), 30, 'the most allowed');
  t.equal(wantedReplications(rule, 40, delays(9)), 40, 'never fewer');
});

t.test(
  'precision adds replications to all policies of a point, in a sweep as in a run',
  async (t) => {
    const data = { ...small, precision: '3%', sweep: { duration: ['1h', '12h'] } };
    const { results, warnings } = await sweep(folderWith(t), data);
    const [short, shortToo, long, longToo] = results.rows.map((row) => row.replications);
    t.same([shortToo, longToo], [short, long]);
    t.ok(short > long && long >= 5, `${short} replications of 1 h, ${long} of 12 h`);
    t.ok(
      results.rows.every(({ figures: { meanDelay } }) => meanDelay.ci95 <= 0.03 * meanDelay.mean),
    );
    t.same(warnings, []);
    const alone = await run({ ...data, duration: '1h' });
    t.equal(alone.replications, short);
    t.same(alone.policies[1].meanDelay, results.rows[1].figures.meanDelay);

    const capped = await sweep(folderWith(t), { ...data, precision: '0.01%', maxReplications: 6 });
    t.match(capped.warnings, [/duration=1h: After 6 replications/, /duration=12h: After 6/]);
  },
);

t.test('shards do each unit once, and merge to the same bytes', async (t) => {
  const plain = { ...small, replications: 2, sweep: { seed: [1, 2, 3] } };
  for (const data of [plain, { ...plain, precision: '5%' }]) {
    const folder = folderWith(t);
    const whole = await sweep(folder, data);
    for (const count of [2, 5]) {
      const shards = Array.from({ length: count }, (_, at) => join(folder, `${at}-of-${count}`));
      for (const [at, out] of shards.entries()) {
        const options = { folder: out, jobs: 1, warn() {} };
        await runShard(new Document(data, folder), { index: at + 1, count }, options);
      }
      t.equal(shards.flatMap(unitStamps).length, unitStamps(join(folder, 'out')).length);
      const merge = (folders) => sweep(folderWith(t), data, { executor: mergingExecutor(folders) });
      t.equal(JSON.stringify((await merge(shards)).results), JSON.stringify(whole.results));
      const { failures } = (await merge(shards.slice(1))).results;
      t.match(failures[0], {
        unit: 'seed=1, policy most-foa, replication 0',
        message: /its shard/,
      });
    }
  }
});
