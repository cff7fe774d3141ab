import { createRequire } from 'node:module';
import { dirname } from 'node:path';

/** Found by name, so that the bundle and the library both find it. */
export const PACKAGE_FOLDER = dirname(createRequire(import.meta.url).resolve('jocad/package.json'));
