import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { range } from '../../dist/core/arrays.js';
import { isChartFile } from '../../dist/report/file-sets.js';
import { paperText } from '../../dist/report/paper/terminal.js';
import { verdictTexts } from '../../dist/report/paper/wording.js';
import { saveResults } from '../../dist/report/save.js';
import { Document } from '../../dist/scenario/document.js';
import { withValue } from '../../dist/scenario/overrides.js';
import { verdictOf } from '../../dist/study/paper/claim.js';
import { SCENARIOS } from '../../dist/study/paper/measurements.js';
import { cooperativeHitRate, verticalHitRate } from '../../dist/study/paper/hit-formulas.js';
import { reproducePaper } from '../../dist/study/paper/reproduce.js';
import { worstOf } from '../../dist/study/paper/samples.js';
import { summarise } from '../../dist/study/paper/summary.js';
import { folderWith, jocad, near, root } from '../support.js';

t.test("the paper's two hit-rate formulas", async (t) => {
  const local = [0.1, 0.2, 0.3, 0.4, 0.5];
  near(t, verticalHitRate(local), (1 + 5 * 0.5) / 5);
  const mesh = (count) => range(count).flatMap((one) => range(one).map((other) => [one, other]));
  near(t, cooperativeHitRate(local, mesh(5)), 1.5, 1e-9, 'a mesh gives the sum, above 1');
  // Of four edge nodes in a ring, each misses the opposite one.
  const ring = mesh(5).filter(([one, other]) => one === 4 || one - other !== 2);
  near(t, cooperativeHitRate(local, ring), (1.2 + 1.1 + 1.4 + 1.3 + 1.5) / 5);
  const same = Array(10).fill(0.25);
  const factor = cooperativeHitRate(same, mesh(10)) / verticalHitRate(same);
  near(t, factor, 100 / 19, 1e-9, 'N² / (2N - 1)');
});

t.test('verdicts', async (t) => {
  for (const [claimed, measured, ceiling, verdict] of [
    [{ least: 0.4 }, 0.4, null, 'holds'],
    [{ least: 0.4 }, 0.36, 0.5, 'nearly'],
    [{ least: 0.4 }, 0.35, 0.5, 'fails'],
    [{ least: 0.4 }, 0.38, 0.39, 'impossible'],
    [{ most: 0.1 }, 0.11, null, 'nearly'],
    [{ most: 0.1 }, 0.12, null, 'fails'],
    [{ least: 0 }, -1e-15, null, 'holds'],
    [{ least: 0 }, -0.001, null, 'fails'],
    [{ least: 4, most: 7 }, 8, null, 'fails'],
    [{ least: 4, most: 7 }, NaN, null, 'fails'],
  ]) {
    t.equal(verdictOf(claimed, measured, ceiling), verdict, JSON.stringify([claimed, measured]));
  }
});

const open = (name) => Document.read(join(root, 'sim-configs', 'paper', `${name}.yaml`));

/** What a sweep of a real scenario with two seeds would give, if its figures were `figuresAt`. */
async function madeUpSweep(name, figuresAt) {
  const { data } = await open(name);
  const parameters = Object.entries({ ...data.sweep, seed: [1, 2] }).map(([path, values]) => ({
    path,
    values: values.map(String).map((text) => ({
      text,
      number: /^\d/.test(text) ? parseFloat(text) * (text.endsWith('GB') ? 1e9 : 1) : null,
    })),
  }));
  const points = parameters.reduce(
    (starts, { values }) => starts.flatMap((start) => values.map((_, at) => [...start, at])),
    [[]],
  );
  const estimated = (figures) =>
    Object.fromEntries(Object.entries(figures).map(([key, mean]) => [key, { mean, ci95: null }]));
  const rows = points.flatMap((point) => {
    const at = { nodes: Number(data.topology.nodes) };
    parameters.forEach(({ path, values }, index) => {
      at[path.split('.').at(-1)] = values[point[index]].number ?? values[point[index]].text;
    });
    return data.policies.map((entry) => {
      const policy = entry.name ?? entry;
      const figures = estimated(figuresAt(policy, at));
      const nodes = Array.from({ length: at.nodes }, (_, node) => ({ id: `${node}`, figures }));
      return { point, policy, figures, nodes };
    });
  });
  const scenario = {
    topology: { nodes: Number(data.topology.nodes) },
    contents: { count: Number(data.contents.count) },
  };
  return { parameters, rows, scenario };
}

t.test('claims from made-up figures', async (t) => {
  const DELAYS = {
    ...{ greedy: 400, 'most-foa': 320, 'locally-optimal': 300, 'guaranteed-greedy': 250 },
    ...{ 'paper-distributed': 231, 'paper-centralized': 210, distributed: 202, centralized: 200 },
    exhaustive: 200,
  };
  const sweeps = {};
  for (const name of SCENARIOS) {
    sweeps[name] = await madeUpSweep(name, (policy, { seed, nodes, generate }) => {
      const isSolution = /centralized|distributed/.test(policy);
      let meanDelay = name === 'all-local' ? 160 : (DELAYS[policy] ?? 240);
      if (policy === 'centralized' && nodes === 10) meanDelay = seed === 1 ? 160 : 180;
      if (policy === 'centralized' && generate === 'ring') meanDelay = 225;
      const hitRate = isSolution ? 0.9 : policy === 'greedy' ? 0.2 : 0.3;
      const hits = { hitRate, localHitRate: 0.2, globalHitRate: hitRate - 0.2 };
      return { meanDelay, ...hits, backhaulBytes: 1 - hitRate, contents: 5, distinctContents: 18 };
    });
  }
  const { claims, gains } = summarise(sweeps);
  const claim = (text, graph = 'mesh') => claims.find((c) => c.text === text && c.graph === graph);
  const check = (text, paper, ours, verdicts, graph) => {
    const found = claim(text, graph);
    near(t, found.paper.measured.mean, paper, 1e-9, text);
    near(t, found.ours.measured.mean, ours, 1e-9, `${text}, ours`);
    t.equal(`${found.paper.verdict} ${found.ours.verdict}`, verdicts);
  };
  check('Centralized below locally-optimal at 10 GB', 0.3, 1 / 3, 'fails nearly');
  check('Centralized below locally-optimal at 10 GB', 0.3, 0.25, 'fails fails', 'ring');
  check('Centralized below greedy at 10 GB', 0.475, 0.5, 'impossible impossible');
  near(t, claim('Centralized below greedy at 10 GB').ceiling, 0.6);
  check('Centralized below any baseline, at best', 0.475, 0.575, 'holds holds');
  // The seeds give 60% and 55%; t is 12.706 for one degree of freedom.
  near(t, claim('Centralized below any baseline, at best').ours.measured.ci95, 0.31766, 1e-4);
  check('Centralized below the baselines from 8 nodes', 0.16, 0.2, 'impossible impossible');
  check('Centralized above the optimum, at worst', 0.05, 0, 'fails holds');
  check('Distributed above the optimum, at worst', 0.155, 0.01, 'fails holds');
  check('Duplicates under distributed', 4 * 5 - 18, 4 * 5 - 18, 'holds holds');
  check('Solutions over baselines at best, by count', 4.5, 4.5, 'holds holds');
  const mean = (4.5 + 3 * 3) / 4;
  check('Solutions over baselines on average, by count', mean, mean, 'holds holds');
  // Ten equal nodes, against greedy's local hits alone.
  check('Solutions over baselines at best, by formula', 10, 10, 'holds holds');
  // On a ring, nine nodes reach four and the base station reaches ten.
  check('Solutions over baselines at best, by formula', 4.6, 4.6, 'holds holds', 'ring');

  // 57.5% ± 31.8 leaves room for 40%.
  t.same(verdictTexts(claim('Centralized below any baseline, at best')), ['holds', 'ours: holds?']);

  const split = gains.find((row) => row.graph === 'mesh' && row.baseline === 'locally-optimal');
  near(t, split.fromSharing.mean, (300 - 240) / 300);
  near(t, split.fromPlacement.mean, (240 - 200) / 300);
});

/** The real scenario with few contents of one size, and solvers that hardly search. */
async function openReduced(name) {
  const document = await open(name);
  const { policies, sweep, contents } = document.data;
  const hasty = { 'paper-centralized': { nodeBudget: 1 }, centralized: { gap: 0.5 } };
  const changes = {
    contents: { count: Math.min(20, contents.count), size: name === 'optimum' ? '500MB' : '1GB' },
    policies: policies.map((policy) => (hasty[policy] ? { policy, ...hasty[policy] } : policy)),
    sweep: { ...sweep, ...(sweep['contents.count'] && { 'contents.count': [10, 20] }) },
  };
  if (name === 'case-study') changes.contents.size = '200MB';
  if (name.startsWith('hits-')) changes.duration = '1d';
  return Object.entries(changes).reduce(
    (all, [key, value]) => withValue(all, key, value),
    document,
  );
}

t.test('the study on reduced scenarios', async (t) => {
  const folder = folderWith(t);
  const sweepOptions = () => ({ folder, jobs: 1, warn: (message) => t.fail(message) });
  const results = await reproducePaper({ seeds: 1, open: openReduced, sweepOptions });

  // 1 GB takes 800 s on an access or uplink hop, and a sixth of that on the backhaul.
  const empty = results.delays.filter(({ experiment, x }) => experiment === 'storage' && x === 0);
  t.equal(empty.length, 2 * 8);
  for (const { meanDelay } of empty) near(t, meanDelay.mean, 800 * (1 + 4 / 5 + 1 / 6));
  const { ceiling } = results.claims.find(({ text }) => text.endsWith('below greedy at 10 GB'));
  t.ok(ceiling > 0 && ceiling < 1 - 1 / (1 + 4 / 5 + 1 / 6), 'all-local against a stocked greedy');

  // Each node holds 4 of 20 contents.
  const hits = (policy) =>
    results.hits.find((p) => p.experiment === 'storage' && p.x === 4e9 && p.policy === policy);
  near(t, hits('most-foa').localHitRate.mean, 0.2, 0.16, 'within three standard errors');
  near(t, hits('greedy').formulaHitRate.mean, 0.2);
  near(t, hits('most-foa').formulaHitRate.mean, (0.2 * 9) / 5);
  t.equal(hits('greedy').globalHitRate.mean, 0);

  t.match(paperText(results), /Centralized below greedy at 10 GB +≥ 66% .* impossible\n/);
  await saveResults(folder, results);
  const page = readFileSync(join(folder, 'report.html'), 'utf8');
  t.notMatch(page, /NaN|undefined/);
  const isForeseen = (chart) => isChartFile(results.format, `charts/${chart}`);
  t.ok(readdirSync(join(folder, 'charts')).every(isForeseen), 'the check knows all chart names');
  rmSync(join(folder, 'report.html'));
  t.equal(jocad(['report', folder]).status, 0);
  t.ok(readFileSync(join(folder, 'report.html'), 'utf8') === page, 'the same page from the file');
  const lines = readFileSync(join(folder, 'claims.csv'), 'utf8').trimEnd().split('\n');
  t.equal(lines.length, 1 + results.claims.length);

  const where = ['--where', 'storage=0', '--where', 'graph=ring', '--policy', 'greedy'];
  t.match(jocad(['table', folder, ...where]).stdout, /\| greedy \| +1,573 \|/, 'the delay above');
});

t.test('bad flags end the command before any work', async (t) => {
  const folder = folderWith(t, { taken: '' });
  for (const [flags, message] of [
    [['--seeds', '0'], /--seeds.*"0" is not a number of seeds/],
    [['--out', 'taken'], /taken/],
  ]) {
    const { status, stderr } = jocad(['paper', ...flags], folder);
    t.equal(status, 2);
    t.match(stderr, message);
  }
});

t.test('a claim about every node is judged by the worst one', async (t) => {
  const range = { least: 4, most: 7 };
  t.same(
    worstOf(
      [
        [5, 5],
        [7, 9],
        [4, 4],
      ],
      range,
    ),
    [7, 9],
  );
  t.same(
    worstOf(
      [
        [5, 5],
        [7, 8],
        [2, 3],
      ],
      range,
    ),
    [2, 3],
  );
});
