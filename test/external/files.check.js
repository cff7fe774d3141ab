// Each input of ../shared/cases/files gives the result that its expected.txt calls right.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { folderWith, jocad, near, root } from '../support.js';

t.setTimeout(600_000);

const cases = join(root, '..', 'shared', 'cases', 'files');

function inspect(file, ...flags) {
  const { status, stdout, stderr } = jocad(['inspect', file, '--json', ...flags], cases);
  if (status !== 0) throw new Error(stderr);
  const facts = JSON.parse(stdout);
  return { ...facts, duration: facts.end - facts.start, stderr };
}

const FACTS = {
  'bonnmotion-3d/m.movements': { records: 6, end: 200 },
  'colon-ratings-to-10/ratings.dat': { records: 3, users: 2, contents: 2 },
  'filetime-advice/m.csv': { records: 3, contents: 2, duration: 120 },
  'lirs-star/t.trace': { records: 5, contents: 3 },
  'meta-cdn-advice/c.csv': { records: 3, bytes: 104_000 },
  'op-count-ignored/kv.csv': { records: 54, bytes: 50 * 200 + 4 * 300 },
  'ragged-rows-as-ids/t.txt': { records: 8, contents: 2 },
  'ragged-rows-as-ids/topo.txt': { kind: 'topology', nodes: 2, links: 1 },
  'rare-forms/b3.movements': { format: 'bonnmotion', users: 2 },
  'rare-forms/midpad.gz': { records: 4 },
  'rare-forms/skbig.zst': { format: 'csv', records: 60_000 },
  'request-time-as-clock/a.jsonl': { duration: 7200 },
  'sumo-csv-empty-step/f.csv': { records: 2, users: 1 },
  'sumo-csv-empty-step/p.csv': { users: 2 },
  'topology-formats/edges.csv': { nodes: 3, links: 2 },
  'topology-formats/latencies.intra': { nodes: 2, links: 1 },
  'topology-formats/sites.geojson': { nodes: 2, links: 0 },
  'topology-formats/sndlib.xml': { nodes: 2, links: 1 },
  'topology-formats/t.brite': { nodes: 2, links: 1 },
  'w3c-log/cf.log': { records: 2, duration: 120 },
};

t.test('inspect needs no options', async (t) => {
  for (const [file, facts] of Object.entries(FACTS)) t.has(inspect(file), facts, file);
});

t.test('options and advice give the right result', async (t) => {
  const columns = (file, list) => inspect(file, '--columns', list);
  t.has(columns('w3c-log/cf.log', 'time=2,content=8,size=4'), { duration: 120 });
  t.has(columns('filetime-advice/m.csv', 'time=1,content=5,size=6'), { duration: 120 });
  t.has(columns('ragged-rows-as-ids/t.txt', 'time=1,content=3,size=4'), { contents: 2 });
  t.match(inspect('filetime-advice/m.csv', '--time-unit', 'ns').stderr, /to 100ns/);
  t.match(inspect('serial-dates-under-time/r.csv').stderr, /serial dates/);
  near(
    t,
    inspect('serial-dates-under-time/r.csv', '--time-unit', 'd').duration / 86400,
    5.58,
    1e-3,
  );
  t.match(inspect('rare-forms/hyper.graphml').stderr, /1 hyperedge/);
  t.match(jocad(['inspect', 'rare-forms/deep.jsonl'], cases), { status: 2, stderr: /nested/ });
});

t.test('ordinary spellings', async (t) => {
  const run = (name) => jocad(['run', join(name, 's.yaml'), '--jobs', '1'], cases);
  for (const name of ['unit-case', 'yaml-False', 'start-date-message'])
    t.equal(run(name).status, 0, name);
  t.match(run('invisible-blank-yaml'), { status: 2, stderr: /s.yaml:5: .*no-break space/ });
});

t.test('positions off the network get a remedy that puts users in both cells', async (t) => {
  const remedies = [
    [
      'degrees-as-metres',
      'm.csv',
      /longitude=vehicle_x,latitude=vehicle_y/,
      'columns: {longitude: vehicle_x, latitude: vehicle_y}',
    ],
    ['trace-outside-network', 'm.xml', /`fit: true`/, 'fit: true'],
  ];
  for (const [name, trace, warning, keys] of remedies) {
    const text = (file) => readFileSync(join(cases, name, file), 'utf8');
    const folder = folderWith(t, {
      [trace]: text(trace),
      't.yaml': text('t.yaml'),
      's.yaml': text('s.yaml'),
      'advised.yaml': text('s.yaml').replace(trace, `{trace: ${trace}, ${keys}}`),
    });
    t.match(jocad(['run', 's.yaml'], folder).stderr, warning);
    t.notMatch(jocad(['run', 'advised.yaml', '--log', 'log.csv'], folder).stderr, warning);
    const rows = readFileSync(join(folder, 'log.csv'), 'utf8').trim().split('\n').slice(1);
    const inA = rows.filter((row) => row.split(',')[3] === 'a').length;
    near(t, inA / rows.length, 0.5, 0.4, `${name}: the share in the first cell`);
  }
});
