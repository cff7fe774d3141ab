import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute, join, resolve, sep } from 'node:path';
import type * as tinyglobby from 'tinyglobby';
import { InputError, quote } from '../core/errors.js';

// Required on first use, because most scenarios name their files in full.
const require = createRequire(import.meta.url);

/** The files that paths or globs name, each once: in the order given, a glob's matches sorted. */
export function expandFiles(patterns: readonly string[], baseFolder: string): string[] {
  const locate = (path: string): string => (isAbsolute(path) ? path : join(baseFolder, path));
  const files = patterns.flatMap((pattern) => {
    const path = locate(pattern);
    if (existsSync(path)) return [path];
    // A scenario written on Windows separates folders with backslashes.
    const portable = pattern.replaceAll('\\', '/');
    if (existsSync(locate(portable))) return [locate(portable)];
    if (!/[*?[{]/.test(pattern)) {
      throw new InputError(`There is no file ${JSON.stringify(path)}. Check the path.`);
    }
    const { globSync } = require('tinyglobby') as typeof tinyglobby;
    const absolute = isAbsolute(portable);
    const matches = globSync(portable, { cwd: baseFolder, absolute, expandDirectories: false });
    if (matches.length === 0) {
      const where = absolute ? '' : ` in the folder ${JSON.stringify(baseFolder)}`;
      throw new InputError(`No file matches ${quote(pattern)}${where}. Check the pattern.`);
    }
    return matches.sort(naturalOrder).map(locate);
  });
  return [...new Set(files)];
}

/** Natural sort order: part-2 comes before part-10, whatever the locale. */
function naturalOrder(a: string, b: string): number {
  const [left, right] = [a, b].map(
    (name) => name.replace(/\d+/g, (n) => n.padStart(20, '0')) + name,
  );
  return left < right ? -1 : 1;
}

/** The files' names without extensions, with as many folders as it takes to tell them apart. */
export function shortNames(files: readonly string[]): string[] {
  const paths = files.map((file) => resolve(file).split(sep));
  for (let depth = 1; paths.some((path) => depth <= path.length); depth++) {
    const names = paths.map((path) =>
      path
        .slice(-depth)
        .join('/')
        .replace(/(?<=.)(\.[a-z]\w*)?(\.(gz|zst))?$/i, ''),
    );
    if (new Set(names).size === names.length) return names;
  }
  return [...files];
}

/** True for a pipe or a device, which can be read only once and cannot be replaced. */
export function isStream(file: string): boolean {
  try {
    const stats = statSync(file);
    return !stats.isFile() && !stats.isDirectory();
  } catch {
    return false;
  }
}

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder. Check the path',
  EISDIR: 'it is a folder. Name a file',
  ENOTDIR: 'a part of its path is a file, not a folder. Check the path',
  EEXIST: 'a part of its path is a file, not a folder. Check the path',
  EACCES: 'permission is denied. Check the permissions, or use another place',
  EPERM: 'permission is denied. Check the permissions, or use another place',
  EROFS: 'the disk is read-only. Use another place',
  ENOSPC: 'the disk is full. Free some space, or use another place',
  EDQUOT: 'the disk quota is used up. Free some space, or use another place',
  ENAMETOOLONG: 'its name is too long. Check the path',
  ELOOP: 'its symbolic links form a loop. Check the path',
  ERR_INVALID_ARG_VALUE: 'that is not a valid file name. Check the path',
};

/** Runs a file operation, and turns the failures that the user can fix into an InputError. */
export function onFile<T>(verb: 'read' | 'write', file: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''];
    throw reason ? new InputError(`Cannot ${verb} this file: ${reason}.`, { file }) : error;
  }
}
