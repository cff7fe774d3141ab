import { join } from 'node:path';
import t from 'tap';
import { InputError, loadScenario, run, solve } from '../../dist/index.js';
import { folderWith, near } from '../support.js';

const BASE = `version: 1
topology:
  baseStation: bs
  backhaul: 80Mbps
  nodes:
    - {id: a, storage: 10MB, access: 8Mbps}
    - {id: bs, storage: 10MB, access: 8Mbps}
  links:
    - {between: [a, bs], bandwidth: 16Mbps}
contents: [{id: x, size: 10MB}, {id: y, size: 10MB}]
demand: {a: {x: 3, y: 1}}
policies:
  - {policy: fixed, placement: {a: [x]}}
`;

async function load(t, text, files = {}) {
  const warnings = [];
  const folder = folderWith(t, { 's.yaml': text, ...files });
  const scenario = await loadScenario(join(folder, 's.yaml'), {
    onWarning: (w) => warnings.push(w.replace(`${folder}/`, '')),
  });
  return { scenario, warnings };
}

const meanDelay = async (...args) =>
  (await solve((await load(...args)).scenario)).policies[0].meanDelay;

t.test('a fault is named with its line, its key and its cause', async (t) => {
  const faults = [
    [
      'storage: 10MB',
      'storgae: 10MB',
      ':6: topology.nodes.0.storgae: Unknown key "storgae". Did you mean "storage"?',
    ],
    [
      'storage: 10MB',
      'storage: 10Mbps',
      ':6: topology.nodes.0.storage: "10Mbps" is a bit rate, not a size',
    ],
    [
      'access: 8Mbps',
      'access: 8MB',
      ':6: topology.nodes.0.access: "8MB" is a size, not a bit rate',
    ],
    ['access: 8Mbps', 'access: {bandwith: 8Mbps}', 'access.bandwith: Unknown key'],
    ['access: 8Mbps', 'access: [1]', 'or a mapping of keys, but found a list'],
    ['storage: 10MB, ', '', ':6: topology.nodes.0: Node "a" has no `storage`'],
    ['[a, bs]', '[a, b]', ':9: topology.links.0.between: There is no node "b"'],
    ['[a, bs]', '[a, a]', 'two different nodes'],
    ['16Mbps', '0', ':9: topology.links.0.bandwidth: It must be a number greater than 0'],
    [/ {2}links:\n.*\n/, '', ':6: topology.nodes.0: Node "a" has no link to the base station'],
    ['id: a,', 'id: bs,', ':7: topology.nodes.1.id: Two nodes have the id "bs"'],
    [/\ba\b/g, 'origin', 'reserved'],
    ['id: y', 'id: x', ':10: contents.1: The content "x" is listed twice'],
    [', size: 10MB}]', '}]', 'contents.1.size: "size" is missing'],
    ['y: 1', 'y: -1', ':11: demand.a.y: It must be a number, 0 or more'],
    ['y: 1', 'z: 1', ':11: demand.a.z: The content "z" has no size'],
    ['[x]', '[x, y]', ':13: policies.0.placement.a: These contents take 20 MB'],
    ['[x]', '[q]', 'There is no content "q"'],
    ['policy: fixed', 'policy: centralised', 'Did you mean "centralized"?'],
    ['policy: fixed', 'policy: constructor', 'There is no policy "constructor"'],
    ['policy: fixed', 'policy: load-aware', 'needs a request rate'],
    [/$/, '  - lru\n  - lru', ':15: policies.2: Two policies are called "lru"'],
    [
      /$/,
      'transfers: sharred',
      ':14: transfers: "sharred" is not known here. Did you mean "shared"?',
    ],
    [/$/, 'requests: {trace: gone.csv}', ':14: requests.trace: There is no file'],
    [/$/, 'version: 1', ':14: This is not valid YAML or JSON: duplicated mapping key'],
    [/$/, 'zone: Mars/Base', 'not a time zone'],
    [/$/, 'start: 2023-02-30', 'not a date'],
    [/$/, 'mobility: {model: manhattan}', 'no node has one'],
    [/$/, 'outages: [{node: a, from: 5, to: 5}]', 'must end after it begins'],
    ['version: 1', 'version: 2', 'Upgrade jocad'],
    [/^[^]*$/, '', 'Expected a mapping of keys, but found nothing'],
    [/^[^]*$/, '{"seed": 1,\n"seed": 2}', ':2: This is not valid YAML or JSON: duplicated'],
    [/^[^]*$/, '['.repeat(5000) + ']'.repeat(5000), 'nested more than'],
    [/^[^]*$/, 'a: &a [*a]', 'nested more than'],
  ];
  for (const [from, to, message] of faults) {
    const error = await load(t, BASE.replace(from, to)).catch((thrown) => thrown);
    t.ok(error instanceof InputError && error.message.includes(message), message, {
      got: error.message,
    });
  }
  const bomb = Array.from(
    { length: 12 },
    (_, n) => `k${n}: &k${n} [${new Array(9).fill(n ? `*k${n - 1}` : 'x')}]`,
  );
  await t.rejects(load(t, bomb.join('\n')), /aliases expand/);
});

t.test('a key without effect gets a warning', async (t) => {
  t.strictSame((await load(t, BASE)).warnings, []);
  const extra =
    '  - {policy: lru, gap: 1%}\nepochs: {every: 1d}\nmobility: {model: markov, speed: 3}';
  t.strictSame((await load(t, BASE + extra)).warnings, [
    's.yaml:16: mobility.speed: This has no effect with the markov model.',
    's.yaml:14: policies.1.gap: This has no effect on the policy lru.',
    's.yaml:15: epochs: This has no effect because no policy solves for a placement.',
  ]);
});

t.test(
  'so do a capacity that nothing enforces, a range that nobody leaves, and uneven sizes',
  async (t) => {
    const text = BASE.replace(
      'access: 8Mbps',
      'range: 5, access: {bandwidth: 8Mbps, capacity: 9Mbps}',
    );
    const { warnings } = await load(t, `${text}transfers: dedicated\nrequests: r.csv`, {
      'r.csv': 'time,content,size\n0,x,99',
    });
    t.match(warnings, [
      /0.access.capacity: This has no effect/,
      /0.range: This has no effect/,
      /100.0% of the requests/,
    ]);
  },
);

t.test('ids are opaque text', async (t) => {
  const pairs = [
    ['007', '7'],
    ['1e3', '1000'],
    ['__proto__', 'constructor'],
    ['true', 'no'],
    ['1.0', '1'],
  ];
  pairs.push(['18446744073709551615', '18446744073709551614']);
  for (const [x, y] of pairs) {
    const text = BASE.replace(/\bx\b/g, x).replace(/\by\b/g, y).replace(/\ba\b/g, x);
    const [{ meanDelay, placement }] = (await solve((await load(t, text)).scenario)).policies;
    near(t, meanDelay, (3 * 10 + 16) / 4);
    t.strictSame(Object.getOwnPropertyDescriptor(placement, x).value, [x]);
  }
  near(t, await meanDelay(t, BASE.replace(/\ba\b/g, 'zipf').replace(/\bbs\b/g, 'file')), 11.5);
});

t.test('parts load from files, relative to the scenario', async (t) => {
  const topology = /topology:\n([^]*)contents/.exec(BASE)[1];
  const files = {
    'in/net.yaml': topology,
    'in/c.csv': 'id,size\nx,10MB\ny,1e7',
    'in/d.csv': 'cell,content,weight\na,x,3\na,y,1',
  };
  const rest = 'contents: in/c.csv\ndemand: in/d.csv\npolicies: [most-foa]\n';
  near(t, await meanDelay(t, `${rest}topology: in/net.yaml`, files), 11.5);
  near(
    t,
    await meanDelay(t, `${rest}topology: {file: in/net.yaml, backhaul: 16Mbps}`, files),
    12.5,
  );
  await t.rejects(
    load(t, `${rest}topology: in/net.yaml`, {
      ...files,
      'in/net.yaml': topology.replace('16Mbps', '0'),
    }),
    /net.yaml:7: links.0.bandwidth/,
  );
});

t.test('generated topologies have the links of their shape', async (t) => {
  // Nine edge nodes; a 3 x 3 hexagonal grid has 6 links along its rows and 5 between each two.
  for (const [generate, links] of Object.entries({
    mesh: 36,
    ring: 9,
    line: 8,
    star: 0,
    hex: 16,
  })) {
    const text = `topology: {generate: ${generate}, nodes: 10}\ndemand: {}\npolicies: [none]`;
    const { network } = await solve((await load(t, text)).scenario);
    t.equal(
      network.channels.filter(({ kind }) => kind === 'link').length,
      2 * (links + 9),
      generate,
    );
  }
});

t.test(
  "a request takes its row's size, else the catalogue's, else the distribution's",
  async (t) => {
    const text = BASE.replace(
      /contents[^]*/,
      'contents: {file: c.csv, size: 3MB}\nrequests: r.csv\npolicies: [none]',
    );
    const files = {
      'c.csv': 'id,size\nx,10MB',
      'r.csv': 'time,content,size\n0,x,1000000\n50,x,\n100,q,\n150,r,20000000\n200,r,',
    };
    const { policies } = await run((await load(t, text, files)).scenario);
    t.equal(policies[0].requestedBytes.mean, (1 + 10 + 3 + 20 + 20) * 1e6);
  },
);

t.test('the resolved scenario in the results loads again to the same results', async (t) => {
  const keys = {
    duration: '1d',
    topology: { generate: 'ring', nodes: 4, access: { bandwidth: '1Gbps', capacity: '2Gbps' } },
    contents: { count: 30, size: '1MB' },
    users: { count: 9 },
    requests: { ratePerUser: '2/h' },
    mobility: { model: 'commuters', toWork: '07:30', speed: '20km/h' },
    epochs: { every: '6h', at: '03:00' },
    policies: ['most-foa'],
  };
  const first = JSON.stringify(await run(await loadScenario(keys)));
  t.equal(JSON.stringify(await run(await loadScenario(JSON.parse(first).scenario))), first);
});

t.test("a program's undefined key is absent, and hides no default", async (t) => {
  const folder = folderWith(t, {
    'net.yaml': 'baseStation: bs\nbackhaul: 8Mbps\nnodes: [{id: bs, storage: 0, access: 8Mbps}]',
  });
  const scenario = {
    topology: { file: 'net.yaml', backhaul: undefined },
    contents: [{ id: 'x', size: '1MB' }],
    demand: { bs: { x: 1 } },
    policies: ['none'],
  };
  // 8 Mbit take 1 s on each of the two hops.
  near(t, (await solve(await loadScenario(scenario, { folder }))).policies[0].meanDelay, 2);
});
