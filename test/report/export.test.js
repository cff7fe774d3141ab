import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { DOMParser } from 'linkedom';
import t from 'tap';
import { chartOf, printedChart } from '../../dist/report/export/chart.js';
import { latexText } from '../../dist/report/export/latex.js';
import { pdfOf } from '../../dist/report/export/pdf.js';
import { select } from '../../dist/report/export/selection.js';
import { tableText } from '../../dist/report/export/table.js';
import { keyLabel } from '../../dist/report/key-labels.js';
import { loadResults } from '../../dist/report/load.js';
import { measureOf } from '../../dist/report/measures.js';
import { small } from '../study/sweep-support.js';
import { folderWith, jocad, near, root } from '../support.js';
import { exact, resultsFolder, sweepOf, validationOf } from './samples.js';

const storage = [1, 2, 4].map((size) => [`${size}GB`, size * 1e9]);
const transfers = ['dedicated', 'shared'].map((text) => [text, null]);
/** The first policy takes 4, 2 and 1 s, and the second twice that, each ± 0.25 s. */
function storageSweep(policies = ['a', 'b'], others = {}) {
  const delayOf = (policy, bytes) => ((policy + 1) * 4e9) / bytes;
  const results = sweepOf({ 'topology.storage': storage, ...others }, policies, delayOf);
  for (const { figures } of results.rows) figures.meanDelay.ci95 = 0.25;
  return results;
}

const requestOf = (request, warnings) => ({
  ...{ figures: ['meanDelay'], figuresFlag: '--y', ...request },
  warn: (message) => warnings.push(message),
});

function table(results, format, request) {
  const warnings = [];
  const asked = requestOf(request, warnings);
  return { lines: tableText(select(results, asked), format, asked.warn).split('\n'), warnings };
}

function plot(results, request, { x, y } = {}) {
  const warnings = [];
  const asked = requestOf(request, warnings);
  const axes = {
    x: { name: 'x', warn: asked.warn, ...x },
    y: { name: 'y', warn: asked.warn, ...y },
  };
  const printed = printedChart(chartOf(results, asked, axes), { width: 252, fontSize: 8 }, axes);
  const document = new DOMParser().parseFromString(printed.svg, 'image/svg+xml');
  const all = (selector) => [...document.querySelectorAll(selector)];
  return { printed, all, texts: all('text').map((text) => text.textContent), warnings };
}

t.test('keys and figures in words', async (t) => {
  for (const [path, words] of [
    ['topology.nodes.*.storage', 'Storage per node'],
    ['topology.nodes.bs.storage', 'Storage of node bs'],
    ['topology.backhaul.latency', 'Backhaul latency'],
    ['topology.tiers.agg.storage', 'Storage per node in tier agg'],
    ['epochs.fillBudget', 'Fill budget'],
    ['policies.0.options.alpha', 'Alpha of policy 1'],
    ['policies.lru.admitRelayed', 'Admit relayed of lru'],
    ['constructor', 'Constructor'],
  ])
    t.equal(keyLabel(path), words);
  t.same(measureOf('byteHitRate'), { label: 'Byte hit rate', kind: 'share' });
  t.same(measureOf('wastedBytes'), { label: 'Wasted bytes', kind: 'size' });
});

t.test("the options of users' code get no unit from their names", async (t) => {
  for (const [option, label] of [
    ['window', 'Window'],
    ['batchSize', 'Batch size'],
    ['rate', 'Rate'],
  ]) {
    const results = sweepOf({ [`policies.*.options.${option}`]: [3000, 6000] }, ['a'], () => 1);
    const { lines } = table(results, 'csv');
    t.same(
      lines.map((line) => line.split(',')[0]),
      [label, '3000', '6000'],
    );
  }
});

t.test('a table in each format', async (t) => {
  const results = storageSweep(['a_1|%', '=b']);
  const request = {
    figures: ['meanDelay', 'hitRate'],
    where: ['topology.storage=4000MB', 'topology.storage=1GB'],
  };
  t.same(table(results, 'markdown', request).lines.slice(0, 4), [
    '| Storage per node (GB) | Policy  | Mean delay (s) | Hit rate (%) |',
    '| --------------------: | ------- | -------------: | -----------: |',
    '|                     4 | a\\_1\\|% |  1.000 ± 0.250 |         50.0 |',
    '|                     4 | =b      |  2.000 ± 0.250 |         50.0 |',
  ]);
  t.same(table(results, 'csv', request).lines.slice(0, 3), [
    'Storage per node (GB),Policy,Mean delay (s),"Mean delay, 95% half-width (s)",Hit rate (%),"Hit rate, 95% half-width (%)"',
    '4,"a_1|%",1,0.25,50,',
    "4,'=b,2,0.25,50,",
  ]);
  const { lines } = table(results, 'latex', request);
  t.same(
    [lines[1], lines[2], ...lines.slice(-3)],
    [
      '\\begin{tabular}{@{}rlr@{\\,}lr@{}}',
      '\\toprule',
      '1 & =b & 8.000 & $\\pm$\\,0.250 & 50.0 \\\\',
      '\\bottomrule',
      '\\end{tabular}',
    ],
  );
  t.match(lines[3], 'Hit rate (\\%)');
  t.match(lines[5], '4 & a\\_1\\textbar{}\\% & 1.000');
});

t.test("LaTeX gets users' text as text, and a warning for what its fonts lack", async (t) => {
  const warnings = [];
  const escaped = (text) => latexText(text, (message) => warnings.push(message));
  t.equal(escaped('\\x{#$&}'), '\\textbackslash{}x\\{\\#\\$\\&\\}');
  t.equal(escaped('[a]--<é α'), '{[}a]-{}-\\textless{}é $\\alpha$');
  t.same(warnings, []);
  t.equal(escaped('缓存_1'), '缓存\\_1');
  t.match(warnings, [/"缓存_1" has characters that pdfLaTeX/]);
});

t.test('labels, order and mistakes of a selection', async (t) => {
  const results = storageSweep(['a', 'k=1'], { transfers });
  const label = ['k=1=K', 'shared=Fair', 'meanDelay=Wait', 'transfers=Links'];
  const { lines } = table(results, 'csv', {
    label,
    policy: ['k=1', 'a'],
    where: ['topology.storage=2GB'],
  });
  t.same(lines.slice(1), [
    'dedicated,K,4,0.25',
    'dedicated,a,2,0.25',
    'Fair,K,4,0.25',
    'Fair,a,2,0.25',
  ]);
  t.match(lines[0], /^Links,Policy,Wait \(s\),/);
  for (const [request, message] of [
    [{ figures: ['meanDely'] }, /--y: .*Did you mean "meanDelay"/],
    [{ policy: ['lru'] }, /--policy: .*no policy "lru"/],
    [{ x: 'seed' }, /--x: .*no key "seed"/],
    [{ where: ['transfers=pipelined'] }, /--where: .*dedicated, shared/],
    [{ where: ['transfers'] }, /--where: .*name=value/],
    [{ label: ['lru=LRU'] }, /--label: .*"lru"/],
    [{ label: ['k=1=a'] }, /--label: Two policies/],
  ])
    t.throws(() => table(results, 'csv', request), { name: 'InputError', message });

  results.rows[0].warnings = [{ kind: 'saturated', message: 'It is full.' }];
  t.same(table(results, 'csv').warnings, ['a: It is full.']);
  t.same(table(results, 'csv', { policy: ['k=1'] }).warnings, []);
});

t.test('a chart has words, and a curve for each combination', async (t) => {
  const { texts, warnings } = plot(storageSweep(['a', 'b'], { transfers }));
  t.same(texts.slice(0, 4), ['a, dedicated', 'a, shared', 'b, dedicated', 'b, shared']);
  t.ok(texts.includes('Storage per node (GB)') && texts.includes('Mean delay (s)'));
  t.same(warnings, []);

  const shares = sweepOf(
    { 'topology.storage': ['1%', '2%', '3%'].map((text) => [text, null]) },
    ['a'],
    () => 1,
  );
  t.ok(plot(shares).texts.includes('Storage per node (% of all contents)'));
});

t.test('axes follow the unit of their label, their range and their scale', async (t) => {
  const results = storageSweep(['a']);
  /** The heights of the markers above the lowest, without the legend's. */
  const heights = ({ all }) => {
    const ys = all('circle')
      .slice(1)
      .map((circle) => Number(circle.getAttribute('cy')));
    return ys.map((y) => Math.max(...ys) - y);
  };
  const [linear, log] = ['linear', 'log'].map((scale) =>
    heights(plot(results, {}, { y: { scale } })),
  );
  near(t, linear[0] / linear[1], 3, 1e-3, '(4 - 1) / (2 - 1)');
  near(t, log[0] / log[1], 2, 1e-3, 'log 4 / log 2');

  const renamed = plot(results, {}, { x: { label: 'Cache (MB)' }, y: { label: 'Wait' } });
  t.ok(renamed.texts.includes('Cache (MB)') && renamed.texts.includes('4,000'));
  t.match(renamed.warnings, { length: 1, 0: /--y-label names no unit.*in s\./ });

  const cropped = plot(results, {}, { y: { to: { amount: 3000, unit: 'ms' } } });
  t.equal(heights(cropped).length, 2, 'no marker stands for 4 s');
  t.same(cropped.warnings, ['The y axis leaves out 1 value.']);
  const curve = cropped.all('[clip-path] path').at(-1).getAttribute('d');
  t.match(curve, /^M[\d.]+,-/, 'the curve heads for its true place, above the chart');

  for (const [y, message] of [
    [{ scale: 'log', from: { amount: 0, unit: '' } }, /cannot reach 0/],
    [{ to: { amount: 1, unit: 'GB' } }, /not in GB/],
    [{ from: { amount: 9, unit: 's' } }, /end above its start/],
  ])
    t.throws(() => plot(results, {}, { y }), { name: 'InputError', message });
});

t.test('runs, solutions and validations, whole and by their keys', async (t) => {
  const stored = (command) =>
    loadResults(join(resultsFolder(t, command, { ...small, demand: { zipf: 1 } }), 'results.json'));
  const [run, solve] = ['run', 'solve'].map(stored);
  const cells = (results, request) =>
    table(results, 'csv', request)
      .lines.slice(1)
      .map((line) => line.split(','));
  t.equal(+cells(run)[1][1], run.policies[1].meanDelay.mean);
  t.equal(+cells(run, { x: 'node' })[3][2], run.policies[1].nodes[1].meanDelay.mean);
  t.equal(cells(run, { x: 'time' }).length, 2 * run.policies[0].windows.length);
  const [link, , percent] = cells(run, { x: 'link', figures: ['utilisation'] })[0];
  t.equal(link, run.policies[0].links[0].name);
  near(t, +percent, 100 * run.policies[0].links[0].utilisation.mean);
  const rings = [3, 8].map((delay, index) => ({ ring: index + 1, meanDelay: exact(delay) }));
  t.same(cells({ ...run, policies: [{ ...run.policies[1], rings }] }, { x: 'ring' })[1], [
    '2',
    'lru',
    '8',
    '',
  ]);
  t.equal(+cells(solve)[0][1], solve.policies[0].meanDelay);
  t.ok(plot(run, { figures: ['delayDistribution'], label: ['lru=LRU'] }).texts.includes('LRU'));
  t.ok(plot(run, {}, { x: { label: 'Scheme' } }).texts.includes('Scheme'));
  t.throws(() => plot(run, {}, { x: { scale: 'log' } }), { message: /rows in place of an x axis/ });
  for (const [figure, value] of Object.entries(run.policies[0])) {
    if (value?.ci95 === null)
      t.notMatch(plot(run, { figures: [figure] }).printed.svg, /NaN|undefined/, figure);
  }

  const validation = validationOf(['a', 'b'], ['n']);
  validation.policies[0].simulatedDelay = exact(7, 0.5);
  t.same(cells(validation, { figures: ['staticDelay', 'meanDelay'] })[0], [
    'a',
    '2',
    '',
    '7',
    '0.5',
  ]);
  t.throws(() => cells(validation, { figures: ['requestRate'] }), { message: /Add --x load/ });
  t.ok(
    plot(validation, { figures: ['error'], x: 'load' }).texts.includes(
      'Error of the static model (%)',
    ),
  );
});

t.test('a PDF is one column of vectors and text, with its font', async (t) => {
  const folder = folderWith(t, { 'in/results.json': storageSweep(['Жадный α', 'b']) });
  const draw = (...flags) => jocad(['plot', 'in', '--y', 'meanDelay', ...flags], folder);
  t.equal(draw('--out', 'new/a.pdf').status, 0);
  const bytes = readFileSync(join(folder, 'new/a.pdf'));
  const pdf = bytes.toString('latin1');
  t.match(pdf, /^%PDF-1\.4[^]*\/MediaBox \[0 0 252 /);
  t.equal(pdf.match(/\/FontFile2 /g).length, 1);
  t.notMatch(pdf, /\/Subtype \/(Image|Type1|Type3)\b/);
  const streams = [...pdf.matchAll(/FlateDecode\n>>\nstream\n([^]*?)\nendstream/g)].map(
    ([, data]) => inflateSync(Buffer.from(data, 'latin1')),
  );
  t.match(streams.join(), '<0416>', 'Ж can be copied from it');
  t.same(
    await pdfOf(plot(storageSweep(['Жадный α', 'b'])).printed),
    bytes,
    'the same bytes every time',
  );

  t.equal(
    draw('--out', 'a.svg', '--width', '127mm', '--font-size', '10', '--y-range', '0:9s').status,
    0,
  );
  const [, width, pixels, size] =
    /width="([\d.]+)pt".*?viewBox="0 0 ([\d.]+) .*?font-size="(\d+)"/.exec(
      readFileSync(join(folder, 'a.svg'), 'utf8'),
    );
  t.equal(+width, 5 * 72);
  near(t, (size * width) / pixels, 10, 1e-4, 'points of text');

  for (const [flags, message] of [
    [['--label', 'b=缓存'], /Arimo has no "缓" for "缓存". Give --font/],
    [['--label', 'b=מטמון 1'], /right to left/],
    [['--font', join(root, 'package.json')], /not a font/],
    [['--width', '3'], /--width: "3" is not a width/],
    [['--x-range', '5'], /--x-range: "5" is not a range/],
    [['--out', 'b.png'], /b\.png: .*\.pdf or an \.svg/],
  ])
    t.match(draw('--out', 'b.pdf', ...flags), { status: 2, stderr: message });
  t.notOk(existsSync(join(folder, 'b.pdf')));
  t.match(jocad(['table', 'absent'], folder), {
    status: 2,
    stderr: /absent: There is no such folder/,
  });
});
