import { join } from 'node:path';
import t from 'tap';
import { projectionAround } from '../../dist/formats/geo.js';
import { kindOf } from '../../dist/formats/kind.js';
import { folderWith, near } from '../support.js';
import { refuses, sample, topology } from './support.js';

t.test('one graph in three formats', async (t) => {
  for (const [name, format] of [
    ['ring.graphml', 'graphml'],
    ['ring.gml', 'gml'],
    ['ring.json', 'node-link'],
  ]) {
    t.strictSame(await topology(t, sample(name)), {
      format,
      kind: 'graph',
      nodes: [
        { id: '0', label: 'A & B', latitude: 46.5, longitude: 11.25 },
        { id: '1', label: 'Côte' },
        { id: '2', label: 'Côte' },
      ],
      links: [{ between: [0, 1], bandwidth: 1155e6 }, { between: [1, 2] }],
      warnings: [],
    });
  }
});

t.test('node-link variants', async (t) => {
  const read = (document, options) => topology(t, JSON.stringify(document), options);
  const nodes = [
    { id: 'a', pos: [300, 20] },
    { id: '__proto__', pos: [1, 2] },
  ];
  const link = { source: 'a', target: '__proto__', bw: 100, delay: '2ms', dist: 1.5 };
  const both = {
    directed: true,
    nodes,
    links: [link, { ...link, source: '__proto__', target: 'a' }],
  };
  const guessed = await read(both);
  t.same(guessed.nodes[0], { id: 'a', x: 300, y: 20 });
  t.same(
    guessed.links,
    [{ between: [0, 1], bandwidth: 100, latency: 0.002, metres: 1500 }],
    'two directions are one link',
  );
  t.match(guessed.warnings, [/bandwidth=bw\(Mbps\)/]);
  t.equal((await read(both, { columns: { bandwidth: 'bw(Mbps)' } })).links[0].bandwidth, 1e8);
  t.equal((await read({ ...both, graph: { capacity_unit: 'Gbps' } })).links[0].bandwidth, 1e11);
  t.same(
    (await read({ nodes, links: [{ source: 1, target: 0 }] })).links,
    [{ between: [1, 0] }],
    'ends by place',
  );
  t.match(await read({ nodes: [{ id: 1, lat: 450, lon: 7 }] }), {
    nodes: [{ x: 7, y: 450 }],
    warnings: [/on a plane/],
  });
  t.equal((await read({ nodes: [{ id: 1, pos: ['11.5', '46'] }] })).nodes[0].latitude, 46);
  await refuses(t, topology(t, '// a note\n{"nodes": [1]}'), /not valid JSON/);
  await refuses(t, read({ nodes, links: [{ source: 'a', target: 'z' }] }), /names the node "z"/);
  await refuses(t, read({ nodes: [{ id: 1 }, { id: '1' }] }), /node 2: .*used twice/);
  await refuses(t, topology(t, '{\n"nodes": [\n{"id" 1}]}'), /:3: This is not valid JSON/);
});

t.test("jocad's own topologies are left to the scenario layer", async (t) => {
  for (const text of [
    'version: 1\nbaseStation: bs\n',
    '{generate: ring, nodes: 5}',
    '{"nodes": [], "baseStation": "a",}',
  ]) {
    t.same(await topology(t, text), { warnings: [] });
  }
});

t.test('site lists', async (t) => {
  t.has(await topology(t, sample('cells.csv')), { format: 'opencellid', kind: 'sites', links: [] });
  const cells = [
    { id: 'LTE-1-10-500-77', latitude: 46.0625, longitude: 11.125, range: 1000 },
    { id: 'LTE-1-20-500-77', latitude: 46.125, longitude: 11.25, range: 2500 },
  ];
  const header =
    'radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,averageSignal\n';
  for (const top of ['', header])
    t.same((await topology(t, top + sample('cells.csv'))).nodes, cells);
  t.same((await topology(t, sample('cells.csv').replaceAll('11.125', '1.1125E+01'))).nodes, cells);
  const idsOf = async (data) => (await topology(t, data)).nodes.map(({ id }) => id);
  t.same(await idsOf('Name,Lat,Lng\nx,1,2\ny,1,3\n'), ['x', 'y']);
  t.same(await idsOf('Name,Lat,Lng\nx,1,2\nx,1,3\n'), ['1', '2']);
  t.same((await topology(t, 'id,x (km),y (km)\n007,1,2.5\n')).nodes, [
    { id: '007', x: 1000, y: 2500 },
  ]);

  const town = Array.from({ length: 20 }, (_, i) => `s${i},46.0${i},11.1\n`).join('');
  const { nodes, warnings } = await topology(
    t,
    `SITE_ID,LATITUDE,LONGITUDE\n${town}far,41.9,12.5\nnull,0,0\ns1,46,11\n`,
  );
  t.equal(nodes.length, 22);
  t.match(warnings, [
    /first position.*"s1"/,
    /latitude 0.*1 node, such as "null"/,
    /Far outside.*1 node, such as "far"/,
  ]);
  await refuses(t, topology(t, '46.1,11.1\n'), /latitude=N/);
  await refuses(t, topology(t, ''), /no nodes/);
});

t.test('a date does not make a site list a trace', async (t) => {
  const kindWith = (header) => kindOf([join(folderWith(t, { table: `${header}\n` }), 'table')], {});
  t.equal(await kindWith('id,lat,lon,created_at'), 'topology');
  t.equal(await kindWith('site,lat,lon,timestamp'), 'topology');
  t.equal(await kindWith('id,lat,lon,timestamp'), 'mobility');
  t.equal(await kindWith('user,site,lat,lon,date'), 'mobility');
});

t.test('XML entities are never expanded, and nesting is limited', async (t) => {
  const entity =
    '<!DOCTYPE graphml [<!ENTITY a "aaaa">]>\n<graphml><graph><node id="&a;"/></graph></graphml>';
  await refuses(t, topology(t, entity), /:2: .*Entities are not expanded/);
  await refuses(t, topology(t, `<graphml>${'<a>'.repeat(1e5)}`), /nested more than 100/);
  await refuses(t, topology(t, `graph [${' a ['.repeat(1e5)}`), /nested more than 100/);
  await refuses(t, topology(t, sample('ring.gml').slice(0, -3)), /:2: .*never closes/);
  await refuses(t, topology(t, '<html><body/></html>'), /root element is <html>/);
});

t.test('the projection gives great-circle metres across a city', async (t) => {
  const project = projectionAround([
    { latitude: 60.05, longitude: -179.95 },
    { latitude: 59.95, longitude: 179.95 },
  ]);
  const metresPerDegree = (Math.PI * 6_371_008.8) / 180;
  t.same(project(59.95, 179.95), { x: 0, y: 0 });
  near(t, project(60.05, -179.95).x, 0.1 * 0.5 * metresPerDegree);
  near(t, project(60.05, -179.95).y, 0.1 * metresPerDegree);
});
