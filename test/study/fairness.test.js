import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { formatValue } from '../../dist/report/measures.js';
import { MB, sized, uneven } from '../simulation/support.js';
import { folderWith, jocad, near } from '../support.js';

/**
 * At a, a hit takes 1 s and a miss 1.3 s. Hindsight holds y and misses once. `told` starts with x and
 * misses twice, before an epoch fetches y. `lru` misses three times, and `none` four times.
 */
const requests = 'time,content,cell\n0,y,a\n10,x,a\n20,y,a\n150,y,a\n';
const keys = {
  topology: uneven({ a: 1 }),
  contents: sized({ x: 1, y: 1 }),
  demand: { a: { x: 1 } },
  requests: 'r.csv',
  transfers: 'dedicated',
  window: 100,
  epochs: { every: 100 },
  policies: [
    'none',
    { policy: 'most-foa', name: 'told' },
    { policy: 'most-foa', name: 'best', estimator: 'hindsight' },
    'lru',
  ],
};

function command(t, name, changes = {}) {
  const folder = folderWith(t, { 's.json': { ...keys, ...changes }, 'r.csv': requests });
  const { stdout, stderr, status } = jocad([name, 's.json', '--out', 'out'], folder);
  t.equal(status, 0, stderr);
  const read = (file) => readFileSync(join(folder, 'out', file), 'utf8');
  const page = read('report.html').replace(/<[^>]+>/g, '');
  return { stdout, read, page, results: JSON.parse(read('results.json')) };
}

t.test('a run reports regret and marks advantages, and names no winner that has one', async (t) => {
  const { stdout, read, page, results } = command(t, 'run');
  const [none, told, best, lru] = results.policies;
  t.equal(results.regretAgainst, 'best');
  near(t, none.regret.mean, 0.9);
  near(t, none.windows[0].regret.mean, 0.6, 1e-9, 'after the first window');
  near(t, told.regret.mean, 0.3);
  near(t, lru.regret.mean, 0.6);
  t.equal(best.regret.mean, 0);
  t.same(
    results.policies.map(({ advantage }) => advantage),
    [null, 'head-start', 'sees-future', null],
  );
  t.equal(told.totalBackhaulBytes.mean, 3 * MB);

  t.match(stdout, /^told +vertical +head start /m);
  t.match(stdout, /^lru +neighbour-first +1\.225 s/m);
  t.match(stdout, /^told .* 300 ms +3 MB +1 MB /m, 'regret, the total and its fills');
  t.match(page, 'Among the policies without an advantage, lru has the lowest mean delay');
  t.match(read('charts/regret-over-time.svg'), 'Regret');
  t.match(read('results.csv'), /,advantage,regret,regretCi95,warnings/);
});

t.test(
  'a head start counts only while it is measured, and equal rules are not shown',
  async (t) => {
    const policies = [
      { policy: 'distributed', name: 'told' },
      { policy: 'distributed', name: 'blank', initial: 'empty' },
      { policy: 'distributed', name: 'ahead', estimator: 'oracle' },
      'belady',
    ];
    const marks = ({ results }) => results.policies.map(({ advantage }) => advantage);
    const early = command(t, 'run', { policies, warmup: 99 });
    t.same(marks(early), ['head-start', null, 'sees-future', 'sees-future']);
    t.notMatch(early.stdout, 'delivery');
    t.notOk('regret' in early.results.policies[0]);
    t.equal(marks(command(t, 'run', { policies, warmup: 100 }))[0], null);
  },
);

t.test('policies that all have a head start are compared, and said to have it', async (t) => {
  const policies = ['none', 'most-foa', 'distributed'];
  t.match(command(t, 'run', { policies }).page, 'All policies with a head start have a mean delay');
});

t.test('a sweep is as fair, and draws shares of the catalogue along an axis', async (t) => {
  const sweep = { 'topology.nodes.0.storage': ['50%', '60%'] };
  const { stdout, page, results } = command(t, 'sweep', { sweep });
  t.same(
    results.parameters[0].values.map(({ number }) => number),
    [0.5, 0.6],
  );
  t.match(results.rows[1], { policy: 'told', delivery: 'vertical', advantage: 'head-start' });
  near(t, results.rows[3].figures.regret.mean, 0.6);
  t.match(stdout, /^50% +told +vertical +head start .* 3 MB +1 MB +300 ms$/m);
  t.match(page, 'Among the policies without an advantage, lru has the lowest mean delay at all 2');
});

t.test('a sentence gives no digits beyond the second of its interval', async (t) => {
  const text = (mean, ci95) => formatValue('delay', { mean, ci95 }).replaceAll('\u00a0', ' ');
  t.equal(text(0.007515, 0.01338), '8 ± 13 ms');
  t.equal(text(4.1204, 0.0512), '4.120 ± 0.051 s');
  t.equal(text(4.1204, null), '4.120 s');
});
