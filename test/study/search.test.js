import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { searchSentences } from '../../dist/report/search-text.js';
import { Document } from '../../dist/scenario/document.js';
import { bracketsOf, gapsToHalve, reversalIn } from '../../dist/study/search/bisection.js';
import { runSearch } from '../../dist/study/search/search.js';
import { parametersOf } from '../../dist/study/sweep/points.js';
import { folderWith, jocad } from '../support.js';
import { small, sweep, unitStamps } from './sweep-support.js';

const valuesOf = (path, range) =>
  parametersOf(new Document({ ...small, sweep: { [path]: range } }, '.'))[0].values;

t.test('ranges', async (t) => {
  const log = { scale: 'log' };
  for (const [path, range, values] of [
    ['requests.zipf', { from: 0.6, to: 1.2, step: 0.2 }, [0.6, 0.8, 1, 1.2]],
    ['requests.zipf', { from: 0.3, to: 0, step: 0.1 }, [0.3, 0.2, 0.1, 0]],
    ['requests.zipf', { from: 0, to: 1, points: 3 }, [0, 0.5, 1]],
    [
      'topology.storage',
      { from: '250MB', to: '2GB', points: 4, ...log },
      ['250MB', '500MB', '1GB', '2GB'],
    ],
    ['topology.storage', { from: '2GB', to: '500MB', step: '700MB' }, ['2GB', '1.3GB', '600MB']],
    ['topology.storage', { from: 0, to: '1GiB', points: 3 }, ['0GiB', '0.5GiB', '1GiB']],
    ['topology.storage', { from: '1%', to: '10%', points: 3, ...log }, ['1%', '3.16%', '10%']],
    ['epochs.every', { from: '30min', to: '2h', step: '45min' }, ['30min', '1.25h', '2h']],
    ['requests.rate', { from: '10/h', to: '30/h', points: 3 }, ['10/h', '20/h', '30/h']],
    // 2, 2.5, 3.2 and 4 nodes
    ['topology.nodes', { from: 2, to: 4, points: 4, ...log }, [2, 3, 4]],
    ['contents.count', { from: 10, to: 100, points: 3, ...log }, [10, 32, 100]],
  ])
    t.strictSame(valuesOf(path, range), values, JSON.stringify(range));

  for (const [range, message] of [
    [{ from: 0, to: 4, points: 3, ...log }, /cannot reach 0/],
    [{ from: 1, to: 4 }, /either `points` or `step`/],
    [{ from: 1, to: 4, points: 2, step: 1 }, /either `points` or `step`/],
    [{ from: 1, to: 4, step: 2, ...log }, /either `points` or `step`/],
    [{ from: 1, to: 4, step: 0.5 }, /whole number/],
    [{ from: 1, to: 4, step: 5 }, /larger than the range/],
    [{ from: 1, to: 1e6, step: 1 }, /1,000,000 values/],
    [{ from: 1, to: 1, points: 2 }, /the same/],
    [{ from: 1, to: '4GB', points: 2 }, /"1" does not fit/],
    [{ from: 'few', to: 4, points: 2 }, /"few" is not a number/],
    [{ from: 1, to: 4, point: 2 }, /Did you mean "points"/],
  ])
    t.throws(() => valuesOf('contents.count', range), { name: 'InputError', message });
});

/** A miss takes 80 Mbit / 10 Mbps = 8 s on the access hop, plus 80 Mbit / backhaul. */
const lone = {
  topology: {
    baseStation: 'bs',
    backhaul: '1Mbps',
    nodes: [{ id: 'bs', storage: '10MB', access: '10Mbps' }],
  },
  contents: ['a', 'b'].map((id) => ({ id, size: '10MB' })),
  demand: { bs: { a: 3, b: 1 } },
  policies: ['none', 'most-foa'],
};

t.test('a range gives the rows of its list', async (t) => {
  const rowsOf = async (values) =>
    (await sweep(folderWith(t), { ...lone, sweep: { 'topology.backhaul': values } })).csv;
  t.equal(
    await rowsOf({ from: '1Mbps', to: '4Mbps', points: 3, scale: 'log' }),
    await rowsOf(['1Mbps', '2Mbps', '4Mbps']),
  );
});

t.test('the uncertainty is where the interval of the figure holds the target', async (t) => {
  const goal = { side: 'under', target: 10, isStrict: true };
  const trialAt = (amount) => ({ amount, figure: { mean: 100 / amount, ci95: 1 } });
  const trials = [1, 100].map(trialAt);
  for (
    let gaps;
    (gaps = gapsToHalve(trials, goal, (a, b) => b / a < 1.001 && a / b < 1.001)).length > 0;
  ) {
    trials.push(...gaps.map(([a, b]) => trialAt((a + b) / 2)));
    trials.sort((a, b) => a.amount - b.amount);
  }
  const { found, clearMiss, clearHit } = bracketsOf(trials, goal);
  t.ok(found.amount > 10 && found.amount < 10.01);
  // 100 / x ± 1 holds 10 from 100 / 11 to 100 / 9, and each limit may be half as far out again.
  t.ok(clearMiss.amount <= 100 / 11 && clearMiss.amount > 10 - 1.5 * (10 - 100 / 11));
  t.ok(clearHit.amount >= 100 / 9 && clearHit.amount < 10.01 + 1.5 * (100 / 9 - 10));
  t.ok(trials.length < 25);
  t.equal(reversalIn(trials, goal), undefined);

  const curve = (ci95) =>
    [30, 8, 12, 5].map((mean, amount) => ({ amount, figure: { mean, ci95 } }));
  t.match(reversalIn(curve(1), goal), [{ amount: 1 }, { amount: 2 }]);
  t.equal(reversalIn(curve(2), goal), undefined, 'a turn within the intervals is noise');
});

async function search(data, question) {
  const warnings = [];
  const results = await runSearch(
    new Document(data, '.'),
    {
      figure: 'meanDelay',
      side: 'under',
      target: 10,
      isStrict: true,
      wanted: 'least',
      tolerance: 0.02,
      ...question,
    },
    { jobs: 1, warn: (message) => warnings.push(message) },
  );
  return { answers: results.search.answers, results, warnings };
}

t.test('each policy gets the answer of a hand calculation, in few runs', async (t) => {
  const folder = folderWith(t, { 's.json': lone });
  const args =
    'search s.json --key topology.backhaul --from 1Mbps --to 10Gbps --target meanDelay<10s --jobs 1 --out out'.split(
      ' ',
    );
  const { status, stdout, stderr } = jocad([...args, '--json'], folder);
  t.equal(status, 0, stderr);
  const { search, rows } = JSON.parse(stdout);
  // `none` misses always and needs 40 Mbps; `most-foa` misses a quarter and needs 10 Mbps.
  [40e6, 10e6].forEach((least, index) => {
    const { value, low, high, isBracketed } = search.answers[index];
    t.ok(isBracketed && value.number > least && value.number <= least / 0.98, value.text);
    t.ok(low.number <= least && high.number === value.number);
  });
  t.ok(rows.length <= 2 * 13, 'a grid with steps of 2% has 466 values');
  t.match(
    readFileSync(join(folder, 'out/report.html'), 'utf8'),
    'Backhaul bandwidth: the least value at which',
  );

  const stamps = unitStamps(join(folder, 'out'));
  t.match(
    jocad(args, folder).stdout,
    /^none: 40(\.\d+)?Mbps, which gives 9\.9\d\d ± 0\.000 s \(95% interval /m,
  );
  t.same(unitStamps(join(folder, 'out')), stamps, 'a second search runs nothing');
});

t.test('a simulated answer lies within its interval', async (t) => {
  const question = {
    key: 'topology.storage',
    from: '20MB',
    to: '400MB',
    figure: 'hitRate',
    side: 'over',
    target: 0.6,
  };
  const { answers, results, warnings } = await search({ ...small, policies: ['lru'] }, question);
  const [{ value, low, high }] = answers;
  const at = ({ text }) =>
    results.rows.find(({ point }) => results.parameters[0].values[point[0]].text === text);
  t.equal(at(value).replications, 5);
  t.ok(low.number < value.number && value.number < high.number);
  const [below, above] = [low, high].map((end) => at(end).figures.hitRate);
  t.ok(below.mean + below.ci95 <= 0.6 && above.mean - above.ci95 > 0.6);
  t.notMatch(warnings.join(), /lru:/);
});

t.test('an answer in doubt gets a warning, which is saved', async (t) => {
  const none = { ...lone, policies: ['none'], replications: 2 };
  const key = 'topology.backhaul';
  const never = await search(none, { key, from: '1Mbps', to: '5Mbps' });
  t.match(never.answers, [{ value: null, isBracketed: false }]);
  t.match(never.results.warnings.at(-1), {
    kind: 'search',
    message: /No value tried from 1Mbps to 5Mbps/,
  });
  const always = await search(none, { key, from: '50Mbps', to: '1Gbps' });
  t.match(always.answers, [{ value: { text: '50Mbps' }, isBracketed: false }]);
  t.match(always.warnings.at(-1), /met at 50Mbps already/);

  // A byte takes 8 / 10 Mbps + 8 / 1 Mbps = 8.8 µs, so 10 s are enough for 1,136,363 bytes.
  const sizes = { key: 'contents.*.size', from: '100kB', to: '10MB' };
  t.match((await search(none, sizes)).warnings.join(), /gets worse from 100kB to 10MB/);
  const greatest = await search({ ...none, replications: 1 }, { ...sizes, wanted: 'greatest' });
  const { value, low } = greatest.answers[0];
  t.ok(value.number <= 1136363 && value.number > 0.98 * 1136363 && low === null);
  t.match(greatest.warnings.at(-1), /One replication gives no uncertainty/);
});

t.test('a key of whole numbers gets the exact answer', async (t) => {
  // The cache holds 5 of n equally popular contents, so its hit rate is under 20% from 26 on.
  const data = {
    ...lone,
    contents: { count: 1, size: '2MB' },
    demand: { zipf: 0 },
    policies: ['most-foa'],
    replications: 2,
  };
  const question = { key: 'contents.count', from: 1, to: 1000, figure: 'hitRate', target: 0.199 };
  t.match((await search(data, question)).answers, [{ value: { number: 26 }, low: { number: 25 } }]);
});

t.test('regret is measured against the first hindsight policy at every value tried', async (t) => {
  const folder = folderWith(t, { 'r.csv': 'time,content\n0,a\n1,a\n2,a\n3,b\n' });
  const hindsight = { policy: 'most-foa', estimator: 'hindsight' };
  const data = {
    ...lone,
    requests: { trace: join(folder, 'r.csv') },
    transfers: 'dedicated',
    replications: 1,
  };
  const range = { key: 'topology.backhaul', from: '1Mbps', to: '1Gbps' };
  // Hindsight holds a, so `none` sends 3 x 80 Mbit more over the backhaul: 10 s at 24 Mbps.
  const { answers } = await search(
    { ...data, policies: ['none', hindsight] },
    { ...range, figure: 'regret' },
  );
  const { number } = answers[0].value;
  t.ok(number > 24e6 && number <= 24e6 / 0.98, `${number} bit/s`);

  // A reserve of all the storage misses the first a too, and so needs another bandwidth.
  const second = { ...hindsight, name: 'second', reserve: '100%' };
  const { results } = await search({ ...data, policies: [hindsight, second] }, range);
  const regrets = results.rows
    .filter(({ policy, figures }) => policy === 'second' && figures.regret)
    .map(({ figures }) => figures.regret.mean);
  t.ok(regrets.length > 0 && regrets.every((regret) => regret > 0), regrets.join());
});

t.test('bad flags name themselves', async (t) => {
  const folder = folderWith(t, { 's.json': lone });
  const usual =
    'search s.json --key topology.backhaul --from 1Mbps --to 1Gbps --target meanDelay<10s';
  for (const [flags, message] of [
    ['--target meanDelay=3', /--target: .* is not a target/],
    ['--target meanDely<3', /--target: .*Did you mean "meanDelay"/],
    ['--target p95Delay<3', /--target: These runs have no figure "p95Delay"/],
    ['--target hitRate>60', /--target: .*write 60%/],
    ['--to 1GB', /--from, --to: "1Mbps" does not fit/],
    ['--key topology.nodes.x.storage', /--key: .*has no item "x"/],
  ])
    t.match(jocad(`${usual} ${flags}`.split(' '), folder), { status: 2, stderr: message });
});

t.test('the question gives its target in full', async (t) => {
  const questionFor = (target) => {
    const search = { figure: 'hitRate', side: 'over', target, wanted: 'least', answers: [] };
    return searchSentences({ search, parameters: [{ path: 'topology.storage' }], rows: [] })[0];
  };
  t.match(questionFor(0.9999), / 99\.99%\.$/);
  t.match(questionFor(0.5), / 50\.0%\.$/);
});
