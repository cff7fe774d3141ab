import { serveEnvironment } from '../study/environment.js';
import { openDocument } from './open-scenario.js';
import { warn } from './terminal.js';

export function run(file: string): Promise<void> {
  return serveEnvironment(() => openDocument(file, {}), warn);
}
