import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { interpreter } from '../../dist/plugins/python/process.js';
import { root } from '../support.js';

export const python = interpreter();
export const examples = join(root, 'examples');
export const example = (name) => readFileSync(join(examples, name), 'utf8');

function needs(what, code) {
  const isThere = spawnSync(python, ['-c', code]).status === 0;
  return { skip: !isThere && process.env.JOCAD_REQUIRE_PROGRAMS !== '1' && `${what} is absent` };
}

export const needsPython = needs('Python', '');
export const needsNumpy = needs('numpy', 'import importlib.util as u; assert u.find_spec("numpy")');

/** Runs `test(t, ending)` for each language. */
export function inBoth(t, title, test) {
  t.test(`${title}, in JavaScript`, (t) => test(t, 'js'));
  t.test(`${title}, in Python`, needsPython, (t) => test(t, 'py'));
}

/**
 * A lone node with room for 3 MB. A megabyte takes 1 s on the access hop and 2 s on the backhaul.
 * The contents x, y and z are 0, 1 and 2.
 */
export const lone = {
  topology: { backhaul: '4Mbps', nodes: [{ id: 'bs', storage: '3MB', access: '8Mbps' }] },
  contents: [
    { id: 'x', size: '1MB' },
    { id: 'y', size: '2MB' },
    { id: 'z', size: '3MB' },
  ],
  transfers: 'dedicated',
  requests: 'requests.csv',
};

export const trace = (...rows) => `time,content\n${rows.join('\n')}\n`;

/** A few hundred requests at three nodes, with contents of many sizes. */
export const ring = {
  duration: '2h',
  topology: { generate: 'ring', nodes: 3, storage: '100MB' },
  contents: { count: 40, size: { min: '5MB', max: '35MB' } },
  requests: { rate: '200/h', zipf: 0.8 },
};

/** The lines of JSON that a policy has printed. */
export const printed = (stderr) =>
  stderr
    .split('\n')
    .filter((line) => /^[[{]/.test(line))
    .map((line) => JSON.parse(line));
