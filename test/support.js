import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const bin = join(root, 'dist/bin/jocad.js');

/** Asserts that `actual` is within a relative `tolerance` of `expected`. */
export function near(t, actual, expected, tolerance = 1e-9, message = 'value') {
  const isNear = actual !== null && Math.abs(actual - expected) <= tolerance * Math.abs(expected);
  return t.ok(isNear, `${message}: ${actual} is near ${expected}`);
}

/** A temporary folder that holds `files` (name to text, bytes or JSON) until the test ends. */
export function folderWith(t, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'jocad-test-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, data] of Object.entries(files)) {
    const isRaw = typeof data === 'string' || data instanceof Uint8Array;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), isRaw ? data : JSON.stringify(data, null, 1));
  }
  return folder;
}

/** Node without the loaders that tap passes on to child processes, which triple the time to start. */
export const plainNode = ['env', '-u', 'NODE_OPTIONS', process.execPath];

/** Runs the command line; the result has `status`, `stdout` and `stderr`. */
export function jocad(args, cwd = root) {
  const [program, ...rest] = [...plainNode, bin, ...args];
  return spawnSync(program, rest, { cwd, encoding: 'utf8', maxBuffer: 2 ** 30 });
}
