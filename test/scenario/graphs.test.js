import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { loadScenario, solve } from '../../dist/index.js';
import { folderWith, jocad, near } from '../support.js';

/** a - b - c - d - e, with f on b, and g and h by themselves. */
const edges = 'source,target\na,b\nb,c\nc,d\nd,e\nb,f\ng,h\n';
const workload = {
  contents: { count: 3, size: '1MB' },
  requests: { rate: 1 },
  policies: ['greedy'],
};

async function outline(t, topology, keys) {
  const warnings = [];
  const folder = folderWith(t, { 'edges.csv': edges, 'r.csv': 'time,content,cell\n0,c1,core-1\n' });
  const options = { folder, onWarning: (text) => warnings.push(text) };
  const { nodes, channels } = (
    await solve(await loadScenario({ ...workload, topology, ...keys }, options))
  ).network;
  const ofKind = (wanted) => channels.filter(({ kind }) => kind === wanted);
  const idsOf = (kind) =>
    ofKind(kind)
      .map(({ to }) => nodes[to].id)
      .join(' ');
  const caches = nodes
    .filter(({ storage }) => storage)
    .map(({ id }) => id)
    .join(' ');
  return {
    nodes,
    channels,
    warnings,
    caches,
    links: ofKind('link').length / 2,
    gateways: idsOf('backhaul'),
    cells: idsOf('access'),
  };
}

t.test('rules and ids choose the gateways, cells and caches of a file', async (t) => {
  const file = 'edges.csv';
  t.match(await outline(t, { file, gateways: '2 central', cells: 'leaves', caches: 'inner' }), {
    ...{ gateways: 'b c', cells: 'a e f', caches: 'b c d', links: 5 },
    warnings: [/No path joins 2 nodes to a gateway, such as "g"/, /Filled in/],
  });
  t.match(await outline(t, { file, gateways: { e: '1Gbps', g: '2Gbps' }, caches: ['a'] }), {
    ...{ gateways: 'e g', cells: 'a b c d e f g h', caches: 'a', links: 6 },
  });
});

t.test(
  'a file without gateways says how many links were added, and its advice adds none',
  async (t) => {
    const { links, warnings } = await outline(t, { file: 'edges.csv' });
    t.equal(links, 6 + 4);
    t.match(warnings[0], /4 links that the file does not have were added.*gateways: \["b"\]/);

    const folder = folderWith(t, { 'edges.csv': edges.replace('g,h', 'e,f') });
    const { scenario } = JSON.parse(jocad(['inspect', 'edges.csv', '--json'], folder).stdout);
    const text = `${scenario}contents: {count: 1, size: 1}\ndemand: {zipf: 1}\n`;
    const used = folderWith(t, {
      'edges.csv': readFileSync(join(folder, 'edges.csv')),
      's.yaml': text,
    });
    const { channels } = JSON.parse(jocad(['solve', 's.yaml', '--json'], used).stdout).network;
    t.equal(channels.filter(({ kind }) => kind === 'link').length, 2 * 6);
  },
);

t.test('generators with gateways add no base station', async (t) => {
  const ring = await outline(t, { generate: 'ring', nodes: 4, gateways: ['men-2'] });
  t.match(ring, { gateways: 'men-2', cells: 'men-1 men-2 men-3 men-4', links: 4 });
  t.match(await outline(t, { generate: 'line', nodes: 5, gateways: 'central' }), {
    gateways: 'men-3',
  });
  t.match(await outline(t, { generate: 'star', nodes: 4, gateways: ['bs'] }), { links: 3 });
});

t.test('a tree has storage and links by tier', async (t) => {
  const tiers = [
    { storage: 0 },
    { fanOut: 2, storage: '7MB', link: '9Gbps' },
    { fanOut: 3, link: '2Gbps' },
  ];
  const { nodes, channels, gateways, cells } = await outline(t, {
    generate: 'tree',
    tiers,
    storage: '3MB',
  });
  t.same(
    nodes.map(({ storage }) => storage / 1e6),
    [0, 7, 7, 3, 3, 3, 3, 3, 3],
  );
  t.same([gateways, cells], ['core-1', 'cell-1 cell-2 cell-3 cell-4 cell-5 cell-6']);
  const down = channels.filter(({ kind, from, to }) => kind === 'link' && from < to);
  t.same(
    down.map(({ from, capacity }) => `${from} ${capacity / 1e9}`).join(),
    '0 9,0 9,1 2,1 2,1 2,2 2,2 2,2 2',
  );
  t.equal(new Set(nodes.slice(3).map(({ position }) => JSON.stringify(position))).size, 6);
});

t.test('a link takes its latency from its length', async (t) => {
  const topology = {
    ...{
      gateways: { r: 8e9 },
      latencyPerKm: '5ms',
      nodes: [{ id: 'r' }, { id: 'a', access: 8e9 }],
    },
    links: [{ between: ['r', 'a'], bandwidth: 8e9, length: '30km' }],
  };
  const { policies } = await solve(
    await loadScenario({ ...workload, topology, policies: ['none'] }),
  );
  t.equal(policies[0].meanDelay.toFixed(9), (0.15 + 3 * 0.001).toFixed(9));
});

t.test('what a graph cannot do is an error that says why', async (t) => {
  const tree = { generate: 'tree', tiers: 3 };
  const lone = { gateways: { r: 1e6 }, nodes: [{ id: 'r' }] };
  const cases = [
    [tree, { policies: ['paper-distributed'] }, /needs the paper's star/],
    [tree, { policies: [{ policy: 'greedy', delivery: 'hash' }] }, /Only reactive policies/],
    [tree, { demand: { 'agg-1': { c1: 1 } } }, /"agg-1" has no users/],
    [tree, { requests: 'r.csv' }, /r.csv:2: .*"core-1" has no users/],
    [{ ...tree, baseStation: 'bs' }, {}, /either `gateways` or this/],
    [{ ...tree, gateways: 'core-1' }, {}, /no rule "core-1".*like \[core-1\]/],
    [{ generate: 'ring', nodes: 4 }, { policies: [{ policy: 'greedy', hops: 2 }] }, /`gateways`/],
    [lone, {}, /No node has users/],
    [{ ...lone, nodes: [{ id: 'r' }, { id: 'a', access: 1 }] }, {}, /No path joins 1 node .* "a"/],
  ];
  for (const [topology, keys, message] of cases)
    await t.rejects(outline(t, topology, keys), message);
});

t.test('a gateway is no leaf, and only the tiers that are given storage have any', async (t) => {
  const tiers = [{}, { fanOut: 1 }, { fanOut: 2, storage: '5MB' }];
  const { cells, caches } = await outline(t, { generate: 'tree', tiers, cells: 'leaves' });
  t.strictSame([cells, caches], ['cell-1 cell-2', 'cell-1 cell-2']);
});

t.test(
  'a long link is as long as its great circle, and one of no known length is named',
  async (t) => {
    const at = (id, latitude, longitude) => ({ id, position: { latitude, longitude } });
    const topology = {
      gateways: { west: 1e15 },
      ...{ storage: 0, access: 1e15, link: 1e15, latencyPerKm: '1ms' },
      nodes: [at('west', 60, -45), at('east', 60, 135), { id: 'lost' }],
      links: [{ between: ['west', 'east'] }, { between: ['west', 'lost'] }],
    };
    const keys = { topology, contents: [{ id: 'x', size: 1 }], demand: { east: { x: 1 } } };
    const { policies, warnings } = await solve(
      await loadScenario({ ...keys, policies: ['none'] }, { onWarning() {} }),
    );
    near(t, policies[0].meanDelay, (Math.PI * 6371) / 3 / 1000, 1e-5, '60 degrees, over the pole');
    t.match(warnings, [{ message: /adds nothing to 1 link .* from "west" to "lost"/ }]);
  },
);

t.test("a topology file of jocad's own may be JSON", async (t) => {
  const nodes = ['a', 'b'].map((id) => ({ id, storage: 0, access: '8Mbps' }));
  const links = [{ between: ['a', 'b'], bandwidth: '4Mbps' }];
  const gateways = { a: '2Mbps' };
  const delayAt = async (cell, file, keys) => {
    const scenario = {
      topology: { file: 'net.json', ...keys },
      contents: [{ id: 'x', size: '1MB' }],
      demand: { [cell]: { x: 1 } },
      policies: ['none'],
    };
    const folder = folderWith(t, { 'net.json': file });
    return (await solve(await loadScenario(scenario, { folder }))).policies[0].meanDelay;
  };
  // 8 Mbit take 4 s on the backhaul, 2 s on the link and 1 s on the access hop.
  near(t, await delayAt('a', { gateways, nodes: [nodes[0]] }), 5);
  near(t, await delayAt('b', { gateways, nodes, links }), 7);
  near(t, await delayAt('b', { nodes, links }, { gateways }), 7);
});

t.test('a default `link` that gives only its latency is not called unused', async (t) => {
  const warningsWith = async (link) => {
    const topology = {
      baseStation: 'bs',
      nodes: ['a', 'b', 'bs'].map((id) => ({ id, storage: '1GB', access: '8Mbps' })),
      links: ['a', 'b'].map((id) => ({ between: [id, 'bs'], bandwidth: '8Mbps' })),
      backhaul: '8Mbps',
      link,
    };
    return (await outline(t, topology)).warnings;
  };
  t.same(await warningsWith({ bandwidth: '1Gbps', latency: '2ms' }), []);
  t.match(await warningsWith('1Gbps'), [/topology.link: This has no effect/]);
});
