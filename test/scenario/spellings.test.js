import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { load as parse } from 'js-yaml';
import t from 'tap';
import { parseQuantity } from '../../dist/core/units.js';
import { Document } from '../../dist/scenario/document.js';
import { loadScenario } from '../../dist/scenario/load.js';
import { folderWith, jocad } from '../support.js';

const NETWORK = `topology:
  baseStation: bs
  backhaul: 60mbps
  access: 10mbps
  storage: 1gb
  links: [{between: [False, bs], bandwidth: 1gbps}, {between: [b, bs], bandwidth: 1gbps}]
  nodes:
    - {id: False, position: {latitude: 50.1, longitude: 8.6}}
    - {id: b, position: {latitude: 50.1, longitude: 8.63}}
    - {id: bs}
`;
const SYNTHETIC = `${NETWORK}contents: {count: 4, size: 1mb}\nrequests: {rate: 1}\nduration: 60\n`;

async function load(t, text, files = {}, memo) {
  const warnings = [];
  const warn = (message) => warnings.push(message);
  const folder = folderWith(t, { 's.yaml': text, ...files });
  const document = await Document.read(join(folder, 's.yaml'), warn);
  const scenario = await loadScenario(document, { warn, memo });
  return { scenario, document, warnings: warnings.join('\n') };
}

t.test('units in any letter case, unless that tells bits from bytes', async (t) => {
  const sizes = { '1gb': 1e9, '2gib': 2 ** 31, '3 Bytes': 3, '4kb': 4000 };
  const rates = { '45mbps': 45e6, '2mbit/s': 2e6, '2MB/s': 16e6, '2mB/s': 16e6, '1Kib/s': 1024 };
  for (const [text, bytes] of Object.entries(sizes)) t.equal(parseQuantity(text, 'size'), bytes);
  for (const [text, bits] of Object.entries(rates)) t.equal(parseQuantity(text, 'bandwidth'), bits);
  t.equal(parseQuantity('2H', 'duration'), 7200);
  t.throws(() => parseQuantity('1Gb', 'size'), /bits and bytes.*write 1GB/);
  for (const text of ['45MBps', '45MBPS', '45mb/s'])
    t.throws(() => parseQuantity(text, 'bandwidth'), /45Mbps for bits, or 45MB\/s for bytes/);
});

t.test('False is a boolean where one is wanted, and text elsewhere', async (t) => {
  const policies = '[{policy: lru, admitRelayed: False}, {policy: fifo, admitRelayed: TRUE}]';
  const { settings } = (await load(t, `${SYNTHETIC}policies: ${policies}`)).scenario;
  t.strictSame(
    settings.policies.map(({ admitRelayed }) => admitRelayed),
    [false, true],
  );
  t.equal(settings.topology.nodes[0].id, 'False');
});

t.test('start takes the dates that a trace may have', async (t) => {
  const startOf = async (text) =>
    (
      await load(t, `${SYNTHETIC}policies: [lru]\nzone: Europe/Rome\nstart: ${text}`)
    ).scenario.experiment().start;
  const evening = Date.UTC(2024, 2, 13, 17, 30) / 1000;
  for (const text of [
    '2024-03-13 18:30',
    '13 Mar 2024 18:30',
    '3/13/2024 6:30 PM',
    '20240313T173000Z',
  ])
    t.equal(await startOf(text), evening, text);
  t.equal(await startOf('18:30'), 17.5 * 3600);
  await t.rejects(startOf('01/03/2024'), /day or the month. Write it like 2024-03-01/);
  await t.rejects(startOf('30 Feb 2024'), /is not a date/);
  await t.rejects(startOf('soon'), /neither a duration nor a date/);
});

t.test('a no-break space is named', async (t) => {
  await t.rejects(load(t, `seed:\u00a07\n${SYNTHETIC}`), /s.yaml:1: .*no-break space/);
  await t.rejects(load(t, `${SYNTHETIC}policies: [{policy:\u00a0lru}]`), /no-break space/);
  await t.rejects(load(t, `${SYNTHETIC}policies: [{policy: lru, name:a}]`), /Unknown key "name:a"/);
});

t.test('a trace of positions is compared with the network', async (t) => {
  const warningsOf = async (rows, keys = '') =>
    (
      await load(t, `${SYNTHETIC}policies: [lru]\nmobility: {trace: m.csv${keys}}`, {
        'm.csv': rows,
      })
    ).warnings;
  const far = 'time,user,x,y\n0,v,1000,5000000\n60,v,3000,5000000\n';
  t.match(
    await warningsOf(far),
    /All positions lie at least 5,000 km from every node.*`fit: true`/,
  );
  t.notMatch(await warningsOf(far, ', fit: true'), /hardly/);
  t.match(
    await warningsOf('time,user,x,y\n0,v,0,0\n60,v,6,8\n'),
    /spans 10 m and the network 2.14 km/,
  );
  t.notMatch(await warningsOf('time,user,x,y\n0,v,0,0\n60,v,2000,50\n'), /hardly/);
  const swapped = 'time,user,lat,lon\n0,v,8.6,50.1\n60,v,8.63,50.1\n';
  t.match(await warningsOf(swapped), /not swapped/);
  t.notMatch(await warningsOf(swapped, ', columns: {latitude: lon, longitude: lat}'), /hardly/);
  t.notMatch(await warningsOf('time,user,x,y\n0,v,8.6,50.1\n60,v,8.63,50.1\n'), /`fit/);
});

t.test(
  'guessed columns reach the saved results, unless the lines of inspect are used',
  async (t) => {
    const rest = `${NETWORK}policies: [lru]\n`;
    const text = `${rest}requests: {trace: r.csv}\n`;
    const files = { 'r.csv': 'ts,key,bytes\n1,a,500\n2,a,500\n' };
    const folder = folderWith(t, { ...files, 's.yaml': text });
    const guess = /guessed: time=ts,content=key,size=bytes/;
    t.match(jocad(['run', 's.yaml', '--out', 'out'], folder).stderr, guess);
    t.match(readFileSync(join(folder, 'out/results.json'), 'utf8'), guess);

    const { stdout, stderr } = jocad(['inspect', 'r.csv', '--json'], folder);
    const { scenario } = JSON.parse(stdout);
    t.same(
      [stderr, parse(scenario).requests.columns],
      ['', { time: 'ts', content: 'key', size: 'bytes' }],
    );
    t.notMatch((await load(t, rest + scenario, files)).warnings, guess);

    let kept;
    const memo = (_key, read) => (kept ??= read());
    await load(t, text, files, memo);
    t.match((await load(t, text, files, memo)).warnings, guess, 'also for a trace that is shared');
  },
);
