import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const packageFolder = dirname(createRequire(import.meta.url).resolve('jocad/package.json'));

export const EXAMPLES_FOLDER = join(packageFolder, 'sim-configs');
