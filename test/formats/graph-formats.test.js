import { join } from 'node:path';
import t from 'tap';
import { kindOf } from '../../dist/formats/kind.js';
import { folderWith } from '../support.js';
import { refuses, sample, topology } from './support.js';

const [ab, bc] = [
  [0, 1],
  [1, 2],
];
const ids = ({ nodes }) => nodes.map(({ id }) => id).join(' ');

const SAMPLES = {
  'line.csv': {
    format: 'edge-list',
    nodes: [{ id: 'a' }, { id: 'b' }, { id: 'c' }],
    links: [
      { between: ab, bandwidth: 100e6, latency: 0.0025, metres: 12_000 },
      { between: bc, bandwidth: 1e9, metres: 500 },
    ],
  },
  'line.intra': {
    format: 'rocketfuel',
    nodes: [{ id: 'Oslo,+Norway1' }, { id: 'Bergen7' }, { id: 'Oslo,+Norway2' }],
    links: [
      { between: ab, latency: 0.007 },
      { between: bc, latency: 0.012 },
    ],
  },
  'line.cch': {
    format: 'rocketfuel',
    nodes: [
      { id: '4', label: 'Oslo, Norway' },
      { id: '9', label: 'Bergen', role: 'backbone' },
      { id: '-1', role: 'external' },
    ],
    links: [{ between: ab }, { between: bc }],
  },
  'line.brite': {
    format: 'brite',
    nodes: [
      { id: '5', x: 0, y: 10_000 },
      { id: '6', role: 'border', x: 180_000, y: 250_000 },
      { id: '7', x: 180_000, y: 280_000 },
    ],
    links: [
      { between: ab, bandwidth: 12.5e6, latency: 0.001, metres: 300_000 },
      { between: bc, bandwidth: 40e6, metres: 30_000 },
    ],
  },
  'line.ndnsim.txt': {
    format: 'ndnsim',
    nodes: [
      { id: 'leaf-1', role: 'leaf', x: 3, y: 1 },
      { id: 'gw-1', label: 'Oslo', role: 'gateway', x: 5, y: 2 },
      { id: 'core' },
    ],
    links: [
      { between: ab, bandwidth: 10e6, latency: 0.00025 },
      { between: bc, bandwidth: 16e6 },
    ],
  },
  ...Object.fromEntries(
    ['line.sndlib.xml', 'line.sndlib.txt'].map((name) => [
      name,
      {
        format: 'sndlib',
        nodes: [
          { id: 'Oslo', latitude: 59.9, longitude: 10.75 },
          { id: 'Bergen', latitude: 60.4, longitude: 5.3 },
          { id: 'Bodo' },
        ],
        links: [
          { between: ab, bandwidth: 2.5e9 },
          { between: bc, bandwidth: 10e9 },
        ],
      },
    ]),
  ),
  'masts.geojson': {
    format: 'geojson',
    kind: 'sites',
    nodes: [
      { id: '1', label: 'mast', latitude: 50, longitude: 10.01, range: 300 },
      { id: '2', label: 'mast', latitude: 50.01, longitude: 10.02 },
    ],
    links: [],
  },
};

t.test('each format is told from its content, and read in its own units', async (t) => {
  for (const [name, expected] of Object.entries(SAMPLES)) {
    const data = sample(name);
    t.equal(await kindOf([join(folderWith(t, { data }), 'data')], {}), 'topology', name);
    t.strictSame(await topology(t, data), { kind: 'graph', ...expected, warnings: [] }, name);
  }
});

t.test('edge lists', async (t) => {
  const bare = '1 2 40\n2 1 40\n2 3 2.5\n';
  const guessed = await topology(t, bare);
  t.strictSame(guessed.links, [{ between: ab }, { between: bc }]);
  t.match(guessed, { warnings: [/bandwidth=3\(Mbps\)/], guesses: [/source=1,target=2/] });
  const advised = await topology(t, bare, {
    format: 'edge-list',
    columns: { bandwidth: '3(Mbps)' },
  });
  t.strictSame(advised.links, [
    { between: ab, bandwidth: 40e6 },
    { between: bc, bandwidth: 2.5e6 },
  ]);
  t.strictSame([advised.warnings, advised.guesses], [[], undefined]);

  const unitless = 'from;to;bw\na;b;1,5\n';
  t.match((await topology(t, unitless)).warnings, [/like bandwidth=bw\(Mbps\)/]);
  t.match(await topology(t, unitless, { columns: { bandwidth: 'bw(Mbps)' } }), {
    links: [{ bandwidth: 1.5e6 }],
  });
  t.equal(ids(await topology(t, '# A graph\n# FromNodeId\tToNodeId\n7\t8\n7\t9\n')), '7 8 9');
  t.strictSame((await topology(t, "a b {'bw': '2Mbps', 'delay': 0.25}\nb c {}\n")).links, [
    { between: ab, bandwidth: 2e6, latency: 0.25 },
    { between: bc },
  ]);
  t.equal(ids(await topology(t, 'hub a\nhub b\n')), 'hub a b');
  t.equal(
    ids(await topology(t, 'p,q\nm,n\n', { header: true, columns: { source: 'q', target: 'p' } })),
    'n m',
  );
  await refuses(t, topology(t, '1,46.1,11.2\n2,46.2,11.3\n'), /latitude=N.*source=N,target=N/);
});

t.test("Rocketfuel's weights are no latencies", async (t) => {
  const files = { 'weights.intra': sample('line.intra') };
  const weights = await topology(t, files);
  t.strictSame(weights.links, [{ between: ab }, { between: bc }]);
  t.match(weights.warnings, [/routing weights.*latency=weight/]);
  const advised = await topology(t, files, { columns: { latency: 'weight' } });
  t.strictSame([advised.links, advised.warnings], [SAMPLES['line.intra'].links, []]);
});

t.test('SNDlib without a unit or installed capacity', async (t) => {
  const text = sample('line.sndlib.txt')
    .replace(/.*unit.*/, '')
    .replace(') 10.00', ') 0.00');
  const read = await topology(t, text);
  t.strictSame(read.links, [{ between: ab, bandwidth: 2.5e6 }, { between: bc }]);
  t.match(read.warnings, [/read in Mbit\/s/, /bandwidth=module\(Mbps\)/]);
  const modules = await topology(t, text, { columns: { bandwidth: 'module(Mbps)' } });
  t.match(modules.links, [{ bandwidth: 40e6 }, { bandwidth: 100e6 }]);
  const drawing = sample('line.sndlib.xml').replace('geographical', 'pixel');
  t.strictSame((await topology(t, drawing)).nodes[0], { id: 'Oslo', x: 10.75, y: 59.9 });
});

t.test('files that are cut short', async (t) => {
  await refuses(t, topology(t, sample('line.sndlib.txt').split('  L2')[0]), /LINKS never closes/);
  const brite = await topology(t, sample('line.brite').replace(/.*\n$/, ''));
  t.match(brite.warnings, [/announces 2 edges but lists 1/]);
});

t.test("ndnSIM's layout with a unit in a comment", async (t) => {
  const text = 'router\na NA 1 1\nb NA 2 2\nlink\n# x y capacity(kbps) OSPF\na b 2480000 5\n';
  t.strictSame((await topology(t, text)).links, [{ between: ab, bandwidth: 2.48e9 }]);
});

t.test('ids of GeoJSON points', async (t) => {
  const text = sample('masts.geojson');
  t.equal(ids(await topology(t, text.replace('mast', 'roof'))), 'roof mast');
  t.equal(ids(await topology(t, text, { columns: { id: 'ref' } })), 'N4 N9');
  await refuses(t, topology(t, text, { columns: { id: 'name' } }), /id=none/);
  t.equal(ids(await topology(t, text, { columns: { id: 'none' } })), '1 2');
  const line = await topology(t, text.replace('MultiPoint', 'LineString'));
  t.match(line.warnings, [/Left out 1 feature with no point/]);
});

t.test("GraphML's booleans and hyperedges", async (t) => {
  const edge = (from, to) =>
    `<edge source="${from}" target="${to}" directed="1"><data key="bw">5e6</data></edge>`;
  const read = await topology(
    t,
    `<graphml><graph><node id="a"/><node id="b"/>${edge('a', 'b')}${edge('b', 'a')}<hyperedge/></graph></graphml>`,
  );
  t.strictSame(read.links, [{ between: ab, bandwidth: 5e6 }]);
  t.match(read.warnings, [/Left out 1 hyperedge/]);
});
