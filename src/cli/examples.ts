import { join } from 'node:path';
import { PACKAGE_FOLDER } from '../core/package-folder.js';

export const EXAMPLES_FOLDER = join(PACKAGE_FOLDER, 'sim-configs');
