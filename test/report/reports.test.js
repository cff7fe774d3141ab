import * as fs from 'node:fs';
import { join } from 'node:path';
import { parseHTML } from 'linkedom';
import { SaxesParser } from 'saxes';
import t from 'tap';
import { axisFor } from '../../dist/report/charts/axis-fitting.js';
import { intervalOnAxis } from '../../dist/report/charts/axis.js';
import { policyStyles } from '../../dist/report/charts/styles.js';
import { TimeFormat } from '../../dist/report/time-format.js';
import { isChartFile } from '../../dist/report/file-sets.js';
import { writeReport } from '../../dist/report/html/write.js';
import { loadResults } from '../../dist/report/load.js';
import { layoutOf } from '../../dist/report/map/layout.js';
import { formatValue } from '../../dist/report/measures.js';
import { sweepView } from '../../dist/report/sweep-view.js';
import { folderWith, jocad, near } from '../support.js';
import * as samples from './samples.js';

const { exact, ODD, oddScenario, read, resultsFolder, storedIn, sweepOf, validationOf } = samples;

const runFolder = resultsFolder(t, 'run', oddScenario);
const run = storedIn(runFolder);

const plain = (node) => node.textContent.replace(/\s+/g, ' ').trim();
const chartsIn = (folder) => fs.readdirSync(join(folder, 'charts')).sort();
const filesOf = (folder) => [
  read(folder, 'report.html'),
  ...chartsIn(folder).map((file) => read(folder, `charts/${file}`)),
];

/** The texts in an SVG file. Throws unless it is well-formed XML. */
function textsOf(folder, chart) {
  const texts = [];
  const parser = new SaxesParser({ xmlns: true });
  parser.on('text', (text) => text.trim() && texts.push(text));
  parser.write(read(folder, `charts/${chart}`)).close();
  return texts;
}

/** Writes a report, and checks what must hold for every one. */
async function reportOf(t, results) {
  const folder = folderWith(t, { 'results.json': results });
  await writeReport(folder, loadResults(join(folder, 'results.json')));
  const html = read(folder, 'report.html');
  const charts = fs.existsSync(join(folder, 'charts')) ? chartsIn(folder) : [];
  const unforeseen = charts.filter((chart) => !isChartFile(results.format, `charts/${chart}`));
  t.same(unforeseen, [], 'the check before the work knows their names');
  const { document } = parseHTML(html);
  const all = (selector) => [...document.querySelectorAll(selector)];
  t.notMatch(html.replace(/<script[^]*?<\/script>/g, ''), /NaN|undefined|Infinity|\[object/);
  t.same(
    charts.filter((chart) => textsOf(folder, chart).length === 0),
    [],
    'charts are XML',
  );
  const links = all('a.file').map((link) => link.getAttribute('href').replace('charts/', ''));
  t.same(
    links.filter((link) => !charts.includes(link)),
    [],
    'every link has its file',
  );
  const rows = (index) =>
    [...all('tbody')[index].children].map((row) => [...row.children].map(plain));
  return { folder, charts, rows, texts: (selector) => all(selector).map(plain) };
}

t.test('a run puts the answer first, with ids as text', async (t) => {
  const { folder, charts, rows, texts } = await reportOf(t, run);
  const policy = ODD.policy.replace('\u0001', '\\u0001');
  t.same(texts('h1'), [ODD.title]);
  t.same(texts('.lead'), [
    `${policy} has the lowest mean delay, 1.000 s: 66.7% below ${ODD.long}.`,
  ]);
  t.same(rows(0)[1], [ODD.long, 'vertical', '3.000', '2.000', '3.000', '0.0', '0.0', '1', '12.0']);
  t.same(texts('img, b'), []);
  t.same(
    charts.filter((chart) => !/^[a-z0-9-]+\.svg$/.test(chart)),
    [],
  );
  for (const text of [policy, ODD.node, '__proto__', 'Mean delay (s)'])
    t.ok(textsOf(folder, 'nodes-mean-delay.svg').includes(text), `the file has ${text}`);
});

t.test('jocad report rebuilds the same bytes', async (t) => {
  const solveFolder = resultsFolder(t, 'solve', oddScenario);
  for (const folder of [runFolder, solveFolder]) {
    const before = filesOf(folder);
    fs.rmSync(join(folder, 'charts'), { recursive: true });
    fs.rmSync(join(folder, 'report.html'));
    t.equal(jocad(['report', folder]).status, 0);
    t.same(filesOf(folder), before);
    const again = await reportOf(t, storedIn(folder));
    t.same(filesOf(again.folder), before, 'whatever the process has drawn before');
  }
});

t.test('results that cannot be read are refused, and the report is kept', (t) => {
  const folder = folderWith(t, { 'report.html': 'old' });
  const file = join(folder, 'results.json');
  t.match(jocad(['report', folder]), { status: 2, stderr: /results\.json: There is no such file/ });
  const [first] = run.policies;
  const cases = [
    [JSON.stringify(run).slice(0, 500), /damaged: it is not complete JSON/],
    ['null', /not results of jocad/],
    [{ ...run, version: 2 }, /format version 2.*Upgrade jocad/],
    [{ ...run, format: 'jocad-other' }, /no report for the format "jocad-other"/],
    [
      { ...run, policies: [{ ...first, meanDelay: exact('1') }] },
      /policies\.0\.meanDelay\.mean: .*damaged/,
    ],
    [{ ...run, policies: [{ ...first, nodes: [] }] }, /damaged/],
    [{ ...sweepOf({ a: [1, 2] }, ['p'], () => 1), parameters: [] }, /damaged/],
  ];
  for (const [data, message] of cases) {
    fs.writeFileSync(file, typeof data === 'string' ? data : JSON.stringify(data));
    t.throws(() => loadResults(file), { name: 'InputError', message });
  }
  t.equal(jocad(['report', folder]).status, 2);
  t.equal(read(folder, 'report.html'), 'old');
  t.end();
});

t.test('a stored run may have figures that the schema does not name, or lack them', async (t) => {
  const { moves, ...first } = run.policies[0];
  t.ok(moves, 'the run had that figure');
  const policies = [{ ...first, laterFigure: exact(7, 0.5) }];
  const folder = folderWith(t, { 'results.json': { ...run, policies, warnings: undefined } });
  const [loaded] = loadResults(join(folder, 'results.json')).policies;
  t.strictSame([loaded.laterFigure, loaded.moves], [{ mean: 7, ci95: 0.5 }, undefined]);
});

t.test("stale charts go, and the user's files stay", async (t) => {
  const { folder } = await reportOf(t, run);
  const at = (file) => join(folder, 'charts', file);
  fs.copyFileSync(at('sources.svg'), at('figure-3.svg'));
  fs.writeFileSync(at('map-1.svg'), read(folder, 'charts/map-1.svg').replace('origin', 'cloud'));
  fs.writeFileSync(at('mine.svg'), '<svg/>');
  fs.mkdirSync(at('folder.svg'));
  await writeReport(
    folder,
    sweepOf({}, [], () => 1),
  );
  t.same(chartsIn(folder), ['figure-3.svg', 'folder.svg', 'map-1.svg', 'mine.svg']);
});

t.test('a run without requests, and one that is saturated', async (t) => {
  const idle = JSON.parse(JSON.stringify(run, (key, value) => (key === 'mean' ? null : value)));
  t.match((await reportOf(t, idle)).texts('.lead'), [/no requests/]);

  const warnings = [{ kind: 'saturated', message: 'Saturated: backhaul.' }];
  const policies = [run.policies[0], { ...idle.policies[1], warnings }];
  const { texts } = await reportOf(t, { ...run, policies });
  t.same(texts('#section-1 h2 + .severe'), [`${ODD.long}: Saturated: backhaul.`]);
});

t.test('a paired difference decides whether a lead may be chance', async (t) => {
  for (const [ci95, words] of [
    [1.5, /2\.0 ± 1\.5 s, which is significant/],
    [2.5, /2\.0 ± 2\.5 s, which may be chance/],
  ]) {
    const differences = [{ ...run.differences[0], meanDelay: exact(2, ci95) }];
    const { texts } = await reportOf(t, { ...run, replications: 5, differences });
    t.match(texts('.lead + p'), [words]);
  }
});

t.test('Unix times are shown as dates', async (t) => {
  const [start, window] = [Date.UTC(1995, 0) / 1000, 7 * 86400];
  const windows = Array.from({ length: 1100 }, (_, index) => ({
    ...run.policies[0].windows[0],
    start: start + index * window,
  }));
  const epochs = windows
    .filter((_, index) => index % 4 === 0)
    .map((each) => ({ time: each.start }));
  const policies = [{ ...run.policies[0], windows, epochs, frames: undefined }];
  const { folder } = await reportOf(t, {
    ...run,
    start,
    window,
    end: start + 1100 * window,
    policies,
  });
  const texts = textsOf(folder, 'mean-delay-over-time.svg');
  for (const text of ['2000', '2010', 'Date', 'Epoch']) t.ok(texts.includes(text), text);

  const summer = Date.UTC(2020, 6, 1, 12) / 1000;
  const clock = (start, end, scenario = {}) => new TimeFormat({ start, end, scenario });
  t.equal(
    clock(summer, summer + 86400, { zone: 'Europe/Rome' }).format(summer),
    '2020-07-01 14:00',
  );
  t.equal(clock(0, 7 * 86400).format(2.5 * 86400), '2 d 12:00');
  t.equal(clock(5e6, 5e6 + 10).format(5e6 + 2.5), '2.50\u00a0s');
});

t.test('sweeps over any number and kind of parameters', async (t) => {
  const storage = [
    ['2GB', 2e9],
    ['500MB', 5e8],
    ['1GB', 1e9],
  ];
  const transfers = [
    ['shared', null],
    [ODD.node, null],
  ];
  const chartsOfDelay = ({ charts }) => charts.filter((chart) => chart.startsWith('mean-delay'));

  const none = await reportOf(
    t,
    sweepOf({}, ['a', 'b'], (policy) => 0.002 * (1 + policy)),
  );
  t.same(none.texts('.lead'), ['a has the lowest mean delay, 2.000 ms: 50.0% below b.']);

  const failures = [{ unit: 'b at 1GB', message: 'It broke.' }];
  const delayOf = (policy, bytes) => (policy === 0 ? 3 : bytes === 1e9 ? undefined : 2e9 / bytes);
  const one = await reportOf(
    t,
    sweepOf({ 'topology.storage': storage }, ['a', 'b'], delayOf, { failures }),
  );
  t.same(one.texts('.lead'), ['a has the lowest mean delay at 2 of 3 points.']);
  t.match(one.texts('.severe p'), [/1 unit failed/, 'b at 1GB: It broke.']);
  t.ok(textsOf(one.folder, 'mean-delay.svg').includes('Storage per node (GB)'));

  const bare = await reportOf(
    t,
    sweepOf({ 'topology.backhaul': [1e7, 2e7] }, ['a'], () => 1),
  );
  t.ok(textsOf(bare.folder, 'mean-delay.svg').includes('Backhaul bandwidth (Mbps)'));

  const words = await reportOf(
    t,
    sweepOf({ transfers }, ['a', 'b'], () => null),
  );
  for (const text of ['Transfer model', ODD.node])
    t.ok(textsOf(words.folder, 'mean-delay.svg').includes(text));

  const swept = { transfers, 'topology.storage': storage, 'requests.zipf': [0.5, 1] };
  const three = await reportOf(
    t,
    sweepOf(swept, ['a'], () => 1),
  );
  t.equal(chartsOfDelay(three).length, 4, 'a chart for each combination of the other two');
  t.equal(textsOf(three.folder, 'mean-delay-2.svg')[0], 'Transfer model: shared, Zipf exponent: 1');
});

t.test('a swept seed is averaged, unless seeds share their instances', (t) => {
  const results = sweepOf({ seed: [1, 2, 3], x: [10, 20] }, ['a'], (_, seed, x) => x + seed);
  const { rows, along } = sweepView(results);
  t.same([along, ...rows.map(({ figures }) => figures.meanDelay.mean)], [1, 12, 22]);
  near(t, rows[0].figures.meanDelay.ci95, 4.302653 / Math.sqrt(3), 1e-6, 't(2) s / √n');

  const twice = results.rows.map((row) => ({ ...row, replications: 2 }));
  const { panels } = sweepView({ ...results, mode: 'static', rows: twice });
  t.same(
    panels.map(({ label }) => label),
    ['Seed: 1', 'Seed: 2', 'Seed: 3'],
  );
  t.end();
});

t.test('a validation has the three delays, the effects, the limits and reversals', async (t) => {
  const { folder, rows, texts } = await reportOf(t, validationOf(['a', 'b'], ['n', 'm']));
  t.same(texts('.lead'), [
    'The simulated mean delay lies 2.0% to 100.0% above the static model’s.',
  ]);
  t.same(rows(0)[0], ['a', '2.000', '4.000', '4.000 ± 0.100', '100.0', 'bs -> n', '50.0']);
  t.same(rows(1)[0], ['a', '2.000 ± 0.010', '2.000 ± 0.050', '4.000 ± 0.100']);
  t.match(rows(2), [
    ['a', /^already at 0.25×/, /^at 0.4×/],
    ['b', /^not up to 2×/],
  ]);
  t.equal(rows(3)[4][4], 'no steady state');
  t.match(texts('.mild'), [/reversed at 1×, 2×: the static model prefers a, but b is faster/]);
  const chart = textsOf(folder, 'error-against-load.svg');
  for (const text of ['5%', '25%', 'Ranking reversed']) t.ok(chart.includes(text), text);
});

t.test('units suit the values', (t) => {
  const cases = [
    ['delay', 0.0000425, '42.50 µs'],
    ['delay', exact(0.25, 0.0123), '250 ± 12 ms'],
    ['delay', 12345.6, '12,346 s'],
    ['share', -0.00001, '0.0%'],
    ['size', 2.5e9, '2.50 GB'],
    ['delay', Infinity, '–'],
  ];
  for (const [kind, value, text] of cases)
    t.equal(formatValue(kind, value).replace(/\s/g, ' '), text);

  const axis = axisFor({ label: 'Delay', kind: 'delay' }, [exact(0.02, 0.005), null]);
  t.equal(axis.label, 'Delay (ms)');
  t.same(intervalOnAxis(axis, exact(0.02, 0.005)), { at: 20, low: 15, high: 25 });
  t.end();
});

t.test('twelve policies differ in colour, and also without it', (t) => {
  const names = [...'abcdefghijkl'];
  const styles = names.map(policyStyles(names));
  t.equal(new Set(styles.map(({ colour }) => colour)).size, 12);
  t.equal(new Set(styles.map(({ symbol, isHollow }) => `${symbol} ${isHollow}`)).size, 12);
  t.end();
});

t.test('the map finds every node a place of its own', (t) => {
  const layout = (positions) =>
    layoutOf({ baseStation: 0, isStar: true, nodes: positions.map((position) => ({ position })) });
  const onLine = [0, 100, 200].map((x) => ({ x, y: 0 }));
  const networks = [
    [null],
    [null, null],
    [null, ...onLine],
    [...onLine, null],
    Array(1000).fill(null),
  ];
  for (const positions of networks) {
    const { points } = layout(positions);
    t.equal(new Set(points.map(({ x, y }) => `${x} ${y}`)).size, positions.length);
    t.ok(points.every(({ x, y }) => x >= 0 && x <= 1 && y >= 0 && y <= 1));
  }
  t.same(
    layout([
      { x: 10, y: 10 },
      { x: 410, y: 110 },
    ]),
    {
      points: [
        { x: 0, y: 0.25 },
        { x: 1, y: 0 },
      ],
      extent: { x: 1, y: 100 / 400 },
      metres: 400,
    },
    'north is up, and both directions have one scale',
  );
  t.end();
});
