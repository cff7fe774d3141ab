import { createRequire } from 'node:module';

export const VERSION = (createRequire(import.meta.url)('jocad/package.json') as { version: string })
  .version;
