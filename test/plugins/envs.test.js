import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { VERSION } from '../../dist/core/version.js';
import { folderWith, jocad, root } from '../support.js';
import { example, needsNumpy, python } from './support.js';

const env = { ...process.env, PYTHONPATH: join(root, 'python') };
const runPython = (args, cwd) => spawnSync(python, args, { cwd, env, encoding: 'utf8' });

t.test('both packages have one version', async (t) => {
  t.match(readFileSync(join(root, 'python/pyproject.toml'), 'utf8'), `version = "${VERSION}"`);
});

t.test('the environments', needsNumpy, async (t) => {
  const { status, stderr } = runPython(['-m', 'unittest'], join(root, 'python/tests'));
  t.equal(status, 0, stderr);
  t.match(stderr, /Ran [1-9]\d* tests/);
});

t.test('the learner trains, and then runs as a policy', needsNumpy, async (t) => {
  const names = ['train.py', 'learner.py', 'learner.yaml'];
  const folder = folderWith(t, Object.fromEntries(names.map((name) => [name, example(name)])));
  t.match(runPython(['train.py', '1'], folder).stdout, /generation 1: hit rate 0\.\d/);
  const { stdout } = jocad(['run', 'learner.yaml', '--json', '--set', 'replications=1'], folder);
  const hitRateOf = (name) =>
    JSON.parse(stdout).policies.find((one) => one.name === name).hitRate.mean;
  t.ok(hitRateOf('learner') > hitRateOf('random'));
});
