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

/** Runs the command line; the result has `status`, `stdout` and `stderr`. */
export function jocad(args, cwd = root) {
  return spawnSync(process.execPath, [bin, ...args], { cwd, encoding: 'utf8', maxBuffer: 2 ** 30 });
}
