import { join } from 'node:path';
import t from 'tap';
import { root } from '../support.js';
import { checkMaxMinCases } from './max-min-case.js';

t.test('pipelined transfers', async (t) =>
  checkMaxMinCases(t, join(root, 'test/fixtures/max-min')),
);
