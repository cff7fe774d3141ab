import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { Random } from '../../dist/core/random.js';
import { kindOf } from '../../dist/formats/kind.js';
import { readMobility } from '../../dist/formats/mobility/read.js';
import { readRequests } from '../../dist/formats/requests/read.js';
import { readTopology } from '../../dist/formats/topologies/read.js';
import { folderWith } from '../support.js';
import { oracleGeneral, samplePath } from './support.js';

const MUTANTS = Number(process.env.MUTANTS ?? 150);
const SCRAPS = [
  '"',
  ',',
  '\n',
  '\r',
  ' ',
  '\0',
  '-',
  '1e999',
  '9'.repeat(30),
  '[',
  ']',
  '{',
  '<',
  '&',
  '#',
  'null',
  '\xff',
  '__proto__',
];

function mutated(bytes, random) {
  const at = random.integer(bytes.length);
  const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
  const scrap = Buffer.from(SCRAPS[random.integer(SCRAPS.length)], 'latin1');
  const mutations = [
    () => [before],
    () => [before, after.subarray(1 + random.integer(12))],
    () => [before, scrap, after],
    () => [before, scrap, after.subarray(1 + random.integer(4))],
    () => [before, Buffer.of(random.integer(256)), after.subarray(1)],
    () => [before, after.subarray(0, random.integer(60)), after],
  ];
  return Buffer.concat(mutations[random.integer(mutations.length)]());
}

/** Whether every record is in time order, with finite numbers in `fields` and indexes in `ids`. */
function isSound(trace, fields, ids) {
  let time = trace.start;
  for (const record = trace.open(); record.next(); time = record.time) {
    if (!(record.time >= time) || !fields.every((field) => Number.isFinite(record[field])))
      return false;
    if (
      !Object.entries(ids).every(
        ([field, { count }]) => record[field] >= 0 && record[field] < count,
      )
    )
      return false;
  }
  return time === trace.end && Number.isFinite(time);
}

const context = { warn() {} };
const readsSoundly = {
  async requests(file, options) {
    const trace = await readRequests([file], options, context);
    return isSound(trace, ['size'], { content: trace.contents });
  },
  async mobility(file, options) {
    const trace = await readMobility([file], options, context);
    return isSound(trace, trace.kind === 'cells' ? ['cell'] : ['x', 'y', 'vx', 'vy', 'until'], {
      user: trace.users,
    });
  },
  async topology(file, options) {
    const { nodes = [], links = [] } = (await readTopology(file, options, context)) ?? {};
    const values = [...nodes, ...links].flatMap(Object.values).flat();
    const isLinked = ({ between: [a, b] }) => a !== b && nodes[a] && nodes[b];
    return (
      links.every(isLinked) &&
      values.every((value) => typeof value === 'string' || Number.isFinite(value))
    );
  },
};

const names = readdirSync(samplePath('.')).filter((name) => name !== 'README.md');
const samples = [
  ...names.map((name) => [name, readFileSync(samplePath(name))]),
  [
    'oracleGeneral',
    oracleGeneral([
      [1, 2, 3],
      [4, 5, 6],
      [7, 2, 3],
    ]),
  ],
];

for (const [name, original] of samples) {
  t.test(`mutants of ${name} give a sound result or a clear error`, async (t) => {
    const file = join(folderWith(t, { sample: original }), 'sample');
    const kind = await kindOf([file], {});
    const random = new Random('mutants', name);
    const errors = [];
    for (let mutant = 0; mutant < MUTANTS; mutant++) {
      let bytes = original;
      for (let step = random.integer(3); step >= 0; step--) bytes = mutated(bytes, random);
      writeFileSync(file, bytes);
      const error = await readsSoundly[kind](file, { badRows: mutant % 2 ? 'skip' : 'stop' }).then(
        (isFine) => !isFine && 'an unsound result',
        (error) => (error.name !== 'InputError' || error.place.file !== file) && error.stack,
      );
      if (error) errors.push({ error, text: bytes.toString('latin1') });
    }
    t.same(errors.slice(0, 3), []);
  });
}
