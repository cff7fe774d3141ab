import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import * as library from '../../dist/index.js';
import { VERSION } from '../../dist/core/version.js';
import { admit, Declined } from '../../dist/study/queue/admission.js';
import { InputCache } from '../../dist/study/threads/input-cache.js';
import { Pool } from '../../dist/study/threads/pool.js';
import { sweep, unitStamps } from '../study/sweep-support.js';
import { folderWith, jocad } from '../support.js';
import { example, inBoth, lone, ring } from './support.js';

/** Holding x, y or z gives a mean delay of 16/3, 14/3 or 4 s. */
const even = { ...lone, requests: undefined, demand: { bs: { x: 1, y: 1, z: 1 } } };
const DELAYS = [16, 14, 12];
const delaysOf = ({ rows }) => rows.map(({ figures }) => Math.round(3 * figures.meanDelay.mean));

/** The content that it holds is the sum of an option and of the numbers in three other files. */
const importing = {
  'mine.js': `import { first } from './lib/first.js'; import { readFileSync } from 'node:fs';
    export default ({ options: { add = 0 } }) => ({ async place() {
      const read = Number(readFileSync(new URL('number.txt', import.meta.url)));
      return [[add + first + read + (await import('./late.js')).late]];
    } });`,
  'lib/first.js': "export { first } from './deep.js';",
  'lib/deep.js': 'export const first = 0;',
  'late.js': 'export const late = 0;',
  'mine.py': `from pathlib import Path
from lib.first import first
class Policy:
    def __init__(self, context): self.add = context.options.get("add", 0)
    def place(self, problem):
        import late
        return [[self.add + first + int(Path(__file__).with_name("number.txt").read_text()) + late.late]]`,
  'lib/first.py': 'from .deep import first',
  'lib/deep.py': 'first = 0',
  'late.py': 'late = 0',
  'number.txt': '0',
};

inBoth(t, 'an edit is never answered with stale units', async (t, ending) => {
  const folder = folderWith(t, importing);
  const keys = { ...even, policies: [{ policy: `./mine.${ending}`, files: 'number.txt' }] };
  // One thread for all the sweeps, as in a queue's worker.
  const pool = new Pool(1);
  t.teardown(() => pool.close());
  const executor = {
    async runAll(units, onOutcome) {
      for (const unit of units) onOutcome(unit, await pool.run(unit.task));
    },
  };
  const delays = async () => delaysOf((await sweep(folder, keys, { executor })).results);
  const edit = (file, from, to) =>
    writeFileSync(join(folder, file), readFileSync(join(folder, file), 'utf8').replace(from, to));
  t.strictSame(await delays(), [DELAYS[0]]);
  const stamps = unitStamps(join(folder, 'out'));
  await delays();
  t.strictSame(unitStamps(join(folder, 'out')), stamps, 'without an edit, nothing runs again');
  for (const [file, from, to, content] of [
    [`lib/deep.${ending}`, '0', '1', 1],
    [`late.${ending}`, '0', '1', 2],
    ['number.txt', '0', '-2', 0],
    [`mine.${ending}`, 'add + first', 'add + 2 * first', 1],
  ]) {
    edit(file, from, to);
    t.strictSame(await delays(), [DELAYS[content]], file);
  }
});

inBoth(t, 'a module with a computed name must be listed for a sweep', async (t, ending) => {
  const folder = folderWith(t, {
    ...importing,
    'mine.js': `export default () => ({ place: async () => [[(await import('.' + '/late.js')).late]] });`,
    'mine.py': `class Policy:\n    def place(self, problem): return [[__import__("late").late]]`,
  });
  const swept = async (files) =>
    (await sweep(folder, { ...even, policies: [{ policy: `mine.${ending}`, files }] })).results;
  t.match((await swept()).failures, [{ message: /late\.\w+: .* List it in the policy's `files`/ }]);
  t.strictSame(delaysOf(await swept(`late.${ending}`)), [DELAYS[0]]);
});

inBoth(t, 'options are swept, in shards and by the library alike', async (t, ending) => {
  const keys = { policies: [`mine.${ending}`], sweep: { 'policies.mine.options.add': [2, 0, 1] } };
  const folder = folderWith(t, { ...importing, s: { ...even, ...keys } });
  const results = await library.sweep(join(folder, 's'), { out: join(folder, 'whole'), jobs: 2 });
  t.strictSame(delaysOf(results), [DELAYS[2], DELAYS[0], DELAYS[1]]);
  for (const shard of [1, 2])
    jocad(['sweep', 's', '--out', shard, '--shard', `${shard}/2`], folder);
  t.equal(jocad(['merge', 's', '1', '2', '--out', 'merged'], folder).status, 0);
  const csvIn = (out) => readFileSync(join(folder, out, 'results.csv'), 'utf8');
  t.equal(csvIn('merged'), csvIn('whole'));
});

t.test("the library's sweep takes a loaded scenario, and run warns of its sweep", async (t) => {
  const warnings = [];
  const keys = { ...ring, policies: ['lru'], sweep: { seed: [3, 4] } };
  const scenario = await library.loadScenario(keys, { onWarning: (text) => warnings.push(text) });
  const { rows } = await library.sweep(scenario, { jobs: 1 });
  const alone = await library.run(
    await library.loadScenario({ ...ring, policies: ['lru'], seed: 4 }),
  );
  t.strictSame(rows[1].figures.meanDelay, alone.policies[0].meanDelay);
  await library.run(scenario);
  t.strictSame(warnings, ['sweep: This has no effect except in a sweep.']);
  const withFunction = await library.loadScenario(keys, { solvers: { mine: () => [] } });
  await t.rejects(library.sweep(withFunction), /Put your policy in a file/);
});

inBoth(t, 'solve, validate and generate take a file', async (t, ending) => {
  const file = `top_k.${ending}`;
  const folder = folderWith(t, {
    [`code/${file}`]: example(file),
    'in/even': even,
    'in/ring': { ...ring, policies: [{ policy: `../code/${file}`, options: { k: 2 } }] },
  });
  const first = (...args) => JSON.parse(jocad([...args, '--json'], folder).stdout).policies[0];
  t.match(first('solve', 'in/even', '--policy', `./code/${file}`), {
    name: 'top_k',
    placement: { bs: ['x', 'y'] },
  });
  const { meanDelay, placement } = first('run', 'in/ring', '--policy', 'top_k', '--out', 'out');
  t.equal(placement.bs.length, 2, '--policy keeps the options of the entry that it names');
  t.strictSame(first('validate', 'in/ring').simulatedDelay, meanDelay);
  jocad(['generate', 'in/ring', '--out', 'far/replay'], folder);
  t.strictSame(first('run', 'far/replay/scenario.yaml', '--out', 'again').placement, placement);
  t.match(jocad(['run', 'in/ring', '--log', `code/${file}`], folder), { status: 2 });
});

inBoth(t, 'init writes a starter policy, and overwrites nothing', async (t, ending) => {
  const folder = folderWith(t);
  t.equal(jocad(['init', '--policy', `mine.${ending}`], folder).status, 0);
  const { stdout } = jocad(['solve', 'scenario.yaml', '--policy', 'mine', '--json'], folder);
  t.ok(JSON.parse(stdout).policies[0].hitRate > 0.3);
  t.equal(jocad(['init', `mine.${ending}`], folder).status, 2);
  t.equal(jocad(['init', 'other.yaml', '--policy', `mine.${ending}`], folder).status, 2);
  t.equal(jocad(['init', 'other.yaml'], folder).status, 0, 'the refusal wrote nothing');
  t.equal(jocad(['init', `other.${ending}`], folder).status, 0);
});

t.test('a worker takes code only if it is allowed to', async (t) => {
  const folder = folderWith(t, { 'mine.js': 'abc' });
  // The SHA-256 of "abc", from FIPS 180-2.
  const sha256 = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';
  for (const keys of [
    { policies: ['mine.js'] },
    { policies: [{ policy: 'lru', delivery: 'mine.js' }] },
    { policies: [{ policy: 'greedy', estimator: 'mine.js' }] },
    { policies: ['greedy'], epochs: { estimator: 'mine.js' } },
    { policies: ['lru'], mobility: { model: 'mine.js' } },
  ]) {
    const job = {
      ...{ format: 'jocad-job', jocad: VERSION, mode: 'simulated', replication: 0 },
      ...{ inputs: [{ path: 'mine.js', sha256 }], folders: [folder] },
      scenario: JSON.stringify({ ...ring, ...keys }),
    };
    const error = await admit(job, new InputCache()).catch((error) => error);
    t.ok(error instanceof Declined && error.message.includes('--allow-code'), job.scenario);
    t.match(await admit(job, new InputCache(), { allowsCode: true }), { folder });
  }
});
