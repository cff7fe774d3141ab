import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { range } from '../../dist/core/arrays.js';
import { matchesRow, readRows } from '../eviction/replay.js';
import { root } from '../support.js';

const shared = join(root, '..', 'shared');

function readOracleGeneral(path) {
  const file = readFileSync(join(shared, path));
  return range(file.length / 24)
    .map((index) => [
      String(file.readBigUInt64LE(24 * index + 4)),
      file.readUInt32LE(24 * index + 12),
    ])
    .filter(([, bytes]) => bytes > 0);
}

const traces = {
  'zipf20k.oracleGeneral.bin': readOracleGeneral('reference/eviction/zipf20k.oracleGeneral.bin'),
  'cloudPhysicsIO.oracleGeneral.bin': readOracleGeneral(
    'data/requests/cloudPhysicsIO.oracleGeneral.bin',
  ),
  'cloudPhysicsIO.csv': readRows(join(shared, 'data/requests/cloudPhysicsIO.csv')).map(
    ({ lbn, size }) => [lbn, Number(size)],
  ),
};

for (const row of readRows(join(shared, 'reference/eviction/expected.csv'))) {
  matchesRow(t, traces[row.trace], row);
}
