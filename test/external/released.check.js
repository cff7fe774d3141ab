// What each release promised: a seed's figures, the library's API, and that stored folders open.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { folderWith, jocad, near, root } from '../support.js';

const releases = join(root, '..', 'shared', 'released');
const read = (...path) => readFileSync(join(...path), 'utf8');

/** The folders of stored results, each with the command that wrote it from `walking.yaml`. */
const commands = ['run', 'solve', 'validate', 'sweep'];

/** Later releases may add fields and rows of text, but keep every number and name. */
function checkKept(t, actual, stored, path) {
  if (typeof stored === 'number') {
    const isSame =
      typeof actual === 'number' && Math.abs(actual - stored) <= 1e-9 * Math.abs(stored);
    if (!isSame) t.fail(`${path} is ${actual}, and was ${stored}`);
    return 1;
  }
  if (stored === null || typeof stored !== 'object') {
    if (actual !== stored) t.fail(`${path} is ${actual}, and was ${stored}`);
    return 0;
  }
  return Object.entries(stored)
    .filter(([key]) => key !== 'jocad' && key !== 'warnings')
    .reduce(
      (count, [key, value]) => count + checkKept(t, actual?.[key], value, `${path}.${key}`),
      0,
    );
}

function copyOfStored(t, release, command) {
  const folder = folderWith(t);
  cpSync(join(release, 'stored', command), folder, { recursive: true });
  spawnSync('chmod', ['-R', 'u+w', folder]);
  return folder;
}

for (const version of readdirSync(releases)) {
  const release = join(releases, version);

  for (const [name, byPolicy] of Object.entries(JSON.parse(read(release, 'figures.json')))) {
    t.test(`${version}: the figures of ${name}`, async (t) => {
      const { policies } = JSON.parse(jocad(['run', `${name}.yaml`, '--json'], release).stdout);
      t.same(
        policies.map((policy) => policy.name),
        Object.keys(byPolicy),
      );
      for (const policy of policies) {
        for (const [figure, value] of Object.entries(byPolicy[policy.name]))
          near(t, policy[figure].mean, value, 1e-9, `${policy.name} ${figure}`);
      }
    });
  }

  t.test(`${version}: the library program`, async (t) => {
    const folder = folderWith(t, { 'program.mjs': read(release, 'program.mjs') });
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(root, join(folder, 'node_modules', 'jocad'));
    const { stdout } = spawnSync(process.execPath, ['program.mjs'], { cwd: folder });
    t.equal(String(stdout), read(release, 'program.txt'));
  });

  for (const command of commands) {
    t.test(`${version}: the stored ${command} folder opens`, async (t) => {
      const folder = copyOfStored(t, release, command);
      const stored = read(folder, 'results.json');
      t.equal(jocad(['report', folder]).status, 0);
      t.match(read(folder, 'report.html'), 'most-foa');
      t.equal(read(folder, 'results.json'), stored, 'and stays as it was');
    });

    t.test(`${version}: the stored ${command} folder gives a chart and a table`, async (t) => {
      const [folder, chart] = [join(release, 'stored', command), join(folderWith(t), 'a.svg')];
      t.equal(jocad(['plot', folder, '--y', 'meanDelay', '--out', chart]).status, 0);
      t.match(readFileSync(chart, 'utf8'), 'Mean delay (s)');
      t.match(jocad(['table', folder, '--format', 'latex']).stdout, /most-foa & \d\.\d{3} /);
    });

    t.test(`${version}: ${command} into its old folder keeps every field and column`, async (t) => {
      const folder = copyOfStored(t, release, command);
      const stored = JSON.parse(read(folder, 'results.json'));
      const tables = readdirSync(folder).filter((file) => file.endsWith('.csv'));
      const columnsOf = (table) => read(folder, table).split(/\r?\n/)[0].split(',');
      const storedColumns = tables.map(columnsOf);

      const { status, stderr } = jocad([command, 'walking.yaml', '--out', folder], release);
      t.equal(status, 0, stderr);
      t.ok(checkKept(t, JSON.parse(read(folder, 'results.json')), stored, 'results') > 50);
      tables.forEach((table, at) => {
        const lost = storedColumns[at].filter((column) => !columnsOf(table).includes(column));
        t.same(lost, [], `columns lost from ${table}`);
      });
    });
  }
}
