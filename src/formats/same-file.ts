import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../core/errors.js';

/** The same text for all paths to one ordinary file: through links, or spelt in another case. */
function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    if (!stats.isFile()) return undefined;
    // Some network file systems number no inodes.
    return stats.ino === 0n ? realpathSync.native(path) : `${stats.dev}:${stats.ino}`;
  } catch {
    return undefined;
  }
}

/** Gives a test of whether a path leads to one of `files`. */
export function isAmong(files: readonly string[]): (path: string) => boolean {
  const identities = new Set(files.map(identityOf));
  identities.delete(undefined);
  return (path) => identities.has(identityOf(path));
}

/** @param key The flag that names the outputs. */
export function refuseInputs(
  outputs: readonly string[],
  inputs: readonly string[],
  key?: string,
): void {
  const file = outputs.find(isAmong(inputs));
  if (file === undefined) return;
  throw new InputError('This is an input, and would be overwritten. Write somewhere else.', {
    file,
    key,
  });
}

/** Where a path leads, with links resolved as far as it exists. */
export function realLocation(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const parent = dirname(resolve(path));
    return parent === resolve(path) ? parent : join(realLocation(parent), basename(path));
  }
}
