// The real files of ../shared/data give the facts that were counted independently for SOURCES.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { readMobility } from '../../dist/formats/mobility/read.js';
import { readRequests } from '../../dist/formats/requests/read.js';
import { readTopology } from '../../dist/formats/topologies/read.js';
import { folderWith, jocad, near, root } from '../support.js';

t.setTimeout(600_000);

const shared = join(root, '..', 'shared');
const data = (path) => join(shared, 'data', path);
const context = { warn() {} };
const extent = (values) => [Math.min(...values), Math.max(...values)];

function json(args, cwd) {
  const { status, stdout, stderr } = jocad([...args, '--json'], cwd);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

const cloudPhysics = {
  kind: 'requests',
  records: 113_872,
  users: 0,
  contents: 48_974,
  uniqueBytes: 2_029_769_728,
  start: 5633898,
  end: 5641098,
};
const FACTS = {
  'requests/ml-latest-small-2016-ratings.csv': {
    kind: 'requests',
    records: 100_004,
    users: 671,
    contents: 9066,
    bytes: null,
    start: 789652009,
    end: 1476640644,
  },
  'requests/cloudPhysicsIO.csv': { ...cloudPhysics, bytes: 4_205_978_112 },
  'requests/cloudPhysicsIO.oracleGeneral.bin': { ...cloudPhysics, bytes: 4_368_040_448 },
  'mobility/ns3-default.ns_movements': {
    kind: 'mobility',
    records: 679,
    users: 2,
    start: 0,
    bounds: [
      { x: 90, y: 10 },
      { x: 210, y: 210 },
    ],
  },
  'mobility/inet-bonnmotion_scenario.movements': {
    kind: 'mobility',
    records: 1400,
    users: 100,
    start: 0,
    end: 900,
  },
  'mobility/sumo-trento-fcd.xml': { kind: 'mobility', records: 21, users: 7, start: 0, end: 2 },
  'topologies/eua-site-optus-melbCBD.csv': { kind: 'topology', nodes: 125, links: 0 },
  'topologies/opencellid-trento-lte.csv': { kind: 'topology', nodes: 881, links: 0 },
  'topologies/Geant2012.graphml': {
    kind: 'topology',
    nodes: 40,
    nodesWithPosition: 37,
    links: 61,
    linksWithBandwidth: 39,
  },
  'topologies/Rediris.gml': {
    kind: 'topology',
    nodes: 19,
    nodesWithPosition: 19,
    links: 31,
    linksWithBandwidth: 31,
  },
  'topologies/topohub-Abilene.json': {
    kind: 'topology',
    nodes: 11,
    nodesWithPosition: 11,
    links: 14,
    linksWithBandwidth: 0,
  },
};

t.test('inspect needs no options', async (t) => {
  for (const [path, facts] of Object.entries(FACTS))
    t.has(json(['inspect', data(path)]), facts, path);
});

t.test('no guess about these files is in doubt', async (t) => {
  for (const path of Object.keys(FACTS).filter((name) => !name.startsWith('topologies')))
    t.equal(jocad(['inspect', data(path)]).stderr, '', path);
});

t.test('a run is told the columns that were guessed', async (t) => {
  const warnings = [];
  const file = data('requests/cloudPhysicsIO.csv');
  await readRequests([file], {}, { warn: (message) => warnings.push(message) });
  t.match(warnings, [/guessed: content=lbn\./]);
});

t.test('requests', async (t) => {
  const read = (name, options = {}) => readRequests([data(`requests/${name}`)], options, context);
  const movies = await read('ml-latest-small-2016-ratings.csv');
  const times = [];
  for (const request = movies.open(); request.next();) times.push(request.time);
  t.ok(times.every((time, index) => index === 0 || time >= times[index - 1]));
  t.equal(new Set(times).size, 78_141);

  const [text, binary] = [
    await read('cloudPhysicsIO.csv'),
    await read('cloudPhysicsIO.oracleGeneral.bin'),
  ];
  const resized = new Set();
  let [otherRequests, otherSizes] = [0, 0];
  for (const [a, b] = [text.open(), binary.open()]; a.next() && b.next();) {
    if (a.time !== b.time || text.contents.name(a.content) !== binary.contents.name(b.content))
      otherRequests++;
    if (a.size !== b.size) otherSizes++;
    if (a.size !== text.firstSizes[a.content]) resized.add(a.content);
  }
  t.same([otherRequests, otherSizes, resized.size], [0, 13_671, 4937]);
  t.equal((await read('cloudPhysicsIO.csv', { where: { op: 28 } })).records, 46_974);
});

t.test('mobility', async (t) => {
  const read = (name) => readMobility([data(`mobility/${name}`)], {}, context);
  near(t, (await read('ns3-default.ns_movements')).end, 99.8465, 1e-6);
  const [low, high] = (await read('inet-bonnmotion_scenario.movements')).bounds;
  t.ok(low.x >= 0 && low.y >= 0 && high.x <= 200 && high.y <= 200);
  t.equal((await read('sumo-trento-fcd.xml')).users.name(0), 'route0.0');
});

t.test('topologies', async (t) => {
  const read = (name) => readTopology(data(`topologies/${name}`), {}, context);
  const positions = (nodes) =>
    new Set(nodes.map((node) => `${node.latitude} ${node.longitude}`)).size;
  const figures = (items, key) => items.flatMap((item) => item[key] ?? []);
  const { nodes: sites } = await read('eua-site-optus-melbCBD.csv');
  t.equal(positions(sites), 125);
  const corners = [...extent(figures(sites, 'latitude')), ...extent(figures(sites, 'longitude'))];
  [-37.82091, -37.809041, 144.952075, 144.97476].forEach((degrees, i) =>
    near(t, corners[i], degrees),
  );
  const { nodes: cells } = await read('opencellid-trento-lte.csv');
  t.same([positions(cells), cells.filter(({ range }) => range === 1000).length], [871, 694]);
  t.same(extent(figures((await read('Geant2012.graphml')).links, 'bandwidth')), [155e6, 10e9]);
  t.same(extent(figures((await read('Rediris.gml')).links, 'bandwidth')), [100e6, 10e9]);
  t.same(
    extent(figures((await read('topohub-Abilene.json')).links, 'metres')),
    [263_400, 2_207_380],
  );
});

t.test("one cache misses exactly as libCacheSim's does", async (t) => {
  const lines = readFileSync(join(shared, 'reference/eviction/expected.csv'), 'utf8')
    .trim()
    .split('\n');
  const runs = new Map();
  for (const [trace, policy, storage, ...counts] of lines.slice(1).map((line) => line.split(','))) {
    const key = `${trace},${storage}`;
    runs.set(key, [...(runs.get(key) ?? []), { policy, counts: counts.map(Number) }]);
  }
  t.equal([...runs.values()].flat().length, 60);
  for (const [key, rows] of runs) {
    const [name, storage] = key.split(',');
    const scenario = {
      version: 1,
      topology: {
        baseStation: 'bs',
        backhaul: '1Gbps',
        nodes: [{ id: 'bs', storage: Number(storage), access: '1Gbps' }],
      },
      requests: {
        trace: name.startsWith('zipf')
          ? join(shared, 'reference/eviction', name)
          : data(`requests/${name}`),
      },
      transfers: 'dedicated',
      policies: rows.map(({ policy }) => ({ policy, admit: 'on-request' })),
    };
    const { policies } = json(['run', 's.json'], folderWith(t, { 's.json': scenario }));
    policies.forEach(({ requests, hitRate, backhaulBytes }, index) => {
      const counts = [
        requests.mean,
        Math.round(requests.mean * (1 - hitRate.mean)),
        backhaulBytes.mean,
      ];
      t.same(counts, rows[index].counts, `${key},${rows[index].policy}`);
    });
  }
});

t.test('MovieLens replays over the Melbourne sites with moving users', async (t) => {
  const scenario = {
    version: 1,
    topology: { file: data('topologies/eua-site-optus-melbCBD.csv'), storage: '20GB', nearest: 3 },
    contents: { size: '200MB' },
    // Twenty-one years of ratings in about a week.
    requests: { trace: data('requests/ml-latest-small-2016-ratings.csv'), scale: 0.001 },
    mobility: { model: 'random-waypoint', speed: '1.4m/s' },
    transfers: 'dedicated',
    policies: ['none', 'lru'],
  };
  const [none, lru] = json(['run', 's.json'], folderWith(t, { 's.json': scenario })).policies;
  t.same([none.requests.mean, lru.requests.mean, none.hitRate.mean], [100_004, 100_004, 0]);
  t.ok(none.handovers.mean > 0 && lru.handovers.mean > 0);
  t.ok(
    lru.hitRate.mean > 0 && lru.hitRate.mean <= 1 - 9066 / 100_004,
    'a first request cannot hit',
  );
  t.ok(lru.meanDelay.mean >= 160, 'the access hop alone takes 200 MB / 10 Mbps');
});
