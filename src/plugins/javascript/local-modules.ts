import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, sep } from 'node:path';
import { PACKAGE_FOLDER } from '../../core/package-folder.js';

/** The name of the query that tells one copy of a module from another. */
export const COPY = 'jocad-copy';

export const OWN_CODE = join(PACKAGE_FOLDER, 'dist', sep);

/** Whether a module is the user's own, and neither an installed package's nor ours. */
export function isLocal(file: string): boolean {
  return !file.includes(`${sep}node_modules${sep}`) && !file.startsWith(OWN_CODE);
}

const CALLED_IMPORT = /\b(?:import|require|from)\s*\(?\s*(['"`])(\.\.?\/[^'"`\n]+)\1/g;

/** Adds the modules that the files name in their text, since some are imported only in a run. */
export function addNamedModules(files: Set<string>): void {
  for (const file of files) {
    if (!/\.[cm]?js$/.test(file)) continue;
    for (const [, , specifier] of readFileSync(file, 'utf8').matchAll(CALLED_IMPORT)) {
      try {
        const named = createRequire(file).resolve(specifier);
        if (isLocal(named)) files.add(named);
      } catch {
        // It stands in a comment, or its import will fail and say so.
      }
    }
  }
}
