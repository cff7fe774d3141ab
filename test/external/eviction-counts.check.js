import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { range } from '../../dist/core/arrays.js';
import { loadScenario, run } from '../../dist/index.js';
import { matchesRow, readRows } from '../eviction/replay.js';
import { folderWith, root } from '../support.js';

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

for (const row of readRows(join(shared, 'reference/eviction/ratios.csv'))) {
  const { trace, policy, storage, unit, missRatio } = row;
  t.test(`${trace}, ${policy}, ${storage} ${unit}`, async (t) => {
    const isCounted = unit === 'contents';
    const lines = traces[trace].map(([id, size], time) => [time, id, isCounted ? 1000 : size]);
    const folder = folderWith(t, { 'r.csv': `time,content,size\n${lines.join('\n')}\n` });
    const keys = {
      topology: {
        generate: 'star',
        nodes: 1,
        storage: isCounted ? `${storage} contents` : storage,
      },
      requests: 'r.csv',
      transfers: 'dedicated',
      policies: [{ policy, admit: 'on-request' }],
    };
    const { policies } = await run(await loadScenario(keys, { folder, onWarning() {} }));
    const ours = 1 - policies[0].hitRate.mean;
    t.ok(Math.abs(ours - missRatio) <= 0.5e-4 + 1e-12, `${ours} rounds to ${missRatio}`);
  });
}
