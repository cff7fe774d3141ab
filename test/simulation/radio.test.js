// Rings, airtime and association, by hand and against their formulas. Rates are MB/s.
import t from 'tap';
import { range, sum } from '../../dist/core/arrays.js';
import { loadScenario, run, solve, validate } from '../../dist/index.js';
import { folderWith, jocad, near } from '../support.js';
import { MB, outcomes, perSecond, simulate, sized } from './support.js';

const rings = [
  [50, 10],
  [100, 4],
  [150, 1],
];
const rates = rings.map(([within, rate]) => ({ within, bandwidth: perSecond(rate) }));
const site = (id, x, storage = 40) => ({
  id,
  storage: storage * MB,
  position: { x, y: 0 },
  access: { rates },
});

/** a at 0 m and b at 120 m. A miss adds 2 + 10 s for 20 MB, and bs gives its own users 0.5 MB/s. */
const pair = {
  ...{ baseStation: 'bs', backhaul: perSecond(10), uplink: perSecond(2) },
  nodes: [site('a', 0), site('b', 120), { id: 'bs', storage: 0, access: perSecond(0.5) }],
};
const holding = (placement, association) => [
  { policy: 'fixed', placement, association, delivery: 'vertical' },
];

/** @param positions Rows of `time,user,x`. */
function scenarioOf(t, requests, positions, { mobility, ...keys }) {
  const folder = folderWith(t, {
    'r.csv': `time,user,content\n${requests.join('\n')}\n`,
    'p.csv': `time,user,x,y\n${positions.map((row) => `${row},0`).join('\n')}\n`,
  });
  const traces = { requests: 'r.csv', mobility: { trace: 'p.csv', ...mobility } };
  const all = {
    topology: pair,
    contents: sized({ x: 20, y: 20 }),
    transfers: 'dedicated',
    ...traces,
    ...keys,
  };
  return [all, { folder, onWarning() {} }];
}
const replay = (...args) => simulate(...scenarioOf(...args));
const rounded = (run) =>
  run.log.map(({ cell, source, delay }) => `${cell} ${source} ${+delay.toFixed(4)}`);

t.test('crossing a ring changes the rate and is no handover', async (t) => {
  // At 25 m/s: 10 MB in the first second, 8 MB in the next two, and 2 MB at 1 MB/s.
  for (const transfers of ['dedicated', 'shared', 'pipelined']) {
    for (const start of [0, 1.7e9]) {
      const run = await replay(t, [`${start},u,x`], [`${start},u,-25`, `${start + 4.8},u,-145`], {
        ...{ transfers, policies: holding({ a: ['x'] }) },
      });
      t.strictSame(rounded(run), ['a a 5'], transfers);
      t.equal(run.policy.handovers.mean, 0);
      t.same(
        run.policy.links.slice(1, 4).map(({ bytes }) => +(bytes.mean / MB).toFixed(4)),
        [10, 8, 2],
      );
    }
  }
});

t.test('downloads share airtime', async (t) => {
  // Together u gets 5 MB/s and v 2 MB/s. After 4 s, v has 12 MB left at 4 MB/s.
  const run = (transfers, placement) =>
    replay(t, ['0,u,x', '0,v,y'], ['0,u,10', '0,v,-70'], {
      transfers,
      policies: holding(placement),
    });
  const both = { a: ['x', 'y'] };
  t.strictSame(outcomes(await run('dedicated', both)), ['a 2', 'a 5']);
  t.strictSame(outcomes(await run('shared', both)), ['a 4', 'a 7']);
  t.strictSame(outcomes(await run('pipelined', both)), ['a 4', 'a 7']);
  // The uplink holds u to 2 MB/s, and v does not get the airtime that u leaves.
  t.strictSame(outcomes(await run('pipelined', { a: ['y'] })), ['origin 10', 'a 10']);
});

t.test(
  'a holder in range serves, and keeps the request until the user leaves its range',
  async (t) => {
    const by = (association, positions, mobility) =>
      replay(t, ['0,u,x'], positions, { mobility, policies: holding({ b: ['x'] }, association) });
    const still = await by('holder', ['0,u,40']);
    t.strictSame(rounded(still), ['b b 5']);
    t.equal(still.policy.otherNodeHitRate.mean, 1);
    t.same(
      still.policy.rings.map(({ meanDelay }) => meanDelay.mean),
      [null, 5, null],
    );
    t.strictSame(rounded(await by('nearest', ['0,u,40'])), ['a origin 14']);

    // At 40 m/s from 50 m off b: 5 MB in ring 2 and 1.25 MB in ring 3. a fetches the other 13.75 MB.
    const leaving = ['0,u,70', '2.75,u,-40'];
    const left = await by('holder', leaving);
    t.strictSame(rounded(left), [`b b ${2.5 + 1.375 + 6.875 + 1.375}`]);
    t.equal(left.policy.handovers.mean, 1, 'passing into the cell of a is none');
    t.strictSame(rounded(await by('holder', leaving, { handover: 'finish' })), [
      `b b ${2.5 + 13.75}`,
    ]);
  },
);

t.test('a reactive cache in range is used too, unless its node is down', async (t) => {
  const run = await replay(t, ['0,v,x', '50,u,x', '100,u,x'], ['0,v,130', '0,u,40'], {
    policies: [{ policy: 'lru', association: 'holder' }],
    outages: [{ node: 'b', from: 101, to: 200 }],
  });
  t.strictSame(rounded(run), ['b origin 14', 'b b 5', `b b ${1 + 1.6 + 8 + 1.6}`]);
});

t.test('with gateways, users out of range go to the nearest cell at its last rate', async (t) => {
  const topology = {
    gateways: { a: perSecond(10) },
    nodes: pair.nodes.slice(0, 2),
    links: [{ between: ['a', 'b'], bandwidth: 8e6 }],
  };
  const run = await replay(t, ['0,u,x', '0,v,x', '0,w,x'], ['0,u,-400', '0,v,900', '0,w,20'], {
    ...{ topology, policies: holding({ a: ['x'], b: ['x'] }) },
  });
  t.same(rounded(run).sort(), ['a a 2', 'a a 20', 'b b 20']);
  t.equal(run.policy.outOfRangeRequests.mean, 2);
  t.match(run.policy.warnings.find(({ kind }) => kind === 'out-of-range').message, /66.7%/);
});

t.test('placement counts by zone, and blind baselines by the nearest node', async (t) => {
  // Everyone is in range of both nodes, each of which holds one content.
  const requests = ['u,x', 'u,x', 'u,x', 'u,y', 'u,y', 'v,x', 'v,x', 'v,y'].map(
    (row, at) => `${20 * at},${row}`,
  );
  const names = ['most-foa', 'guaranteed-greedy', 'distributed', 'centralized'];
  const keys = {
    topology: { ...pair, nodes: [site('a', 0, 20), site('b', 120, 20), pair.nodes[2]] },
    policies: names.map((policy) => ({ policy, association: 'holder', delivery: 'vertical' })),
  };
  const positions = ['0,u,40', '0,v,80'];
  const { policies } = await solve(await loadScenario(...scenarioOf(t, requests, positions, keys)));
  const best = (3 * 2 + 2 * 5 + 2 * 5 + 2) / 8;
  [(5 * 2 + 3 * 14) / 8, best, best, best].forEach((delay, at) =>
    near(t, policies[at].meanDelay, delay),
  );
  near(t, policies[3].lowerBound, best, 1e-3);

  for (const estimator of [
    'window',
    'ewma',
    'oracle',
    'mobility-aware',
    'adaptive',
    'hindsight',
    'home',
    'perturbed',
  ]) {
    const epochs = { every: 160, fill: 'instant', estimator };
    const again = requests.map((row) => row.replace(/^\d+/, (time) => +time + 160));
    const { results } = await replay(t, [...requests, ...again], positions, {
      ...keys,
      epochs,
      warmup: 160,
    });
    near(t, results.policies[3].meanDelay.mean, best, 1e-9, estimator);
  }
});

const lone = (access) => ({ backhaul: 1e15, nodes: [{ ...site('bs', 0), access }] });
const shares = rings.map(
  ([within], at) => (within ** 2 - (rings[at - 1]?.[0] ?? 0) ** 2) / 150 ** 2,
);
const meanAirtime = sum(rings.map(([, rate], at) => shares[at] / rate));

t.test('delay by ring is size / (rate x (1 - load))', async (t) => {
  for (const [load, requests, tolerance] of [
    [0.3, 30_000, 0.03],
    [0.6, 100_000, 0.04],
    [0.9, 1_000_000, 0.06],
  ]) {
    const rate = load / meanAirtime;
    const keys = {
      topology: lone({ rates }),
      contents: sized({ x: 1 }),
      requests: { rate },
      duration: requests / rate,
    };
    const scenario = await loadScenario({ ...keys, policies: ['greedy'] }, { onWarning() {} });
    const [policy] = (await run(scenario)).policies;
    policy.rings.forEach(({ meanDelay, requests: count }, at) => {
      near(
        t,
        meanDelay.mean,
        1 / (rings[at][1] * (1 - load)),
        tolerance,
        `ring ${at + 1} at ${load}`,
      );
      near(t, count.mean / requests, shares[at], 0.05, 'its share of users');
    });
    near(t, policy.links[1].offeredLoad.mean, load, 0.02, 'the load of the cell');
    if (load > 0.3) continue;
    const [{ staticDelay, queueingDelay, bottleneck }] = (await validate(scenario)).policies;
    near(t, queueingDelay, staticDelay / (1 - bottleneck.load), 1e-6, 'the queueing model');
    t.equal(bottleneck.link, 'bs access');
    near(t, (await solve(scenario)).policies[0].meanDelay, meanAirtime, 0.005, 'the static model');
  }
});

t.test('scattered nodes give 1 - exp(-d b pi r^2) local hits', async (t) => {
  const { policy } = await simulate({
    topology: {
      generate: 'random',
      nodes: 2501,
      density: 100,
      range: 120,
      storage: 8,
      baseStationStorage: 0,
    },
    ...{ contents: { count: 40, size: 1 }, users: { count: 5000 }, transfers: 'dedicated' },
    mobility: { model: 'still', area: { west: 200, south: 200, east: 4800, north: 4800 } },
    ...{ requests: { rate: 1, zipf: 0 }, duration: 20_000 },
    policies: [{ policy: 'random-placement', association: 'holder' }],
  });
  near(t, policy.localHitRate.mean, 1 - Math.exp(-100 * 0.2 * Math.PI * 0.12 ** 2), 0.025);
});

t.test("Shannon's rate is stepped within the tolerance", async (t) => {
  const exact = (metres) => 20e6 * Math.log2(1 + (1e-4 * metres ** -3) / 1e-12);
  const given = {
    power: '30dBm',
    width: '20MHz',
    noise: '-90dBm',
    exponent: 3,
    range: '300m',
    loss: '40dB',
  };
  for (const tolerance of [undefined, 0.03]) {
    const keys = {
      topology: lone({ rates: { ...given, tolerance } }),
      contents: sized({ x: 1 }),
      demand: { bs: { x: 1 } },
    };
    const { nodes, channels } = (await solve(await loadScenario({ ...keys, policies: ['none'] })))
      .network;
    const errors = range(300).map((step) => {
      const ring = nodes[0].radii.findIndex((within) => step + 1 <= within);
      return Math.abs(Math.log(channels[1 + ring].capacity / exact(step + 1)));
    });
    const allowed = Math.log(1 + (tolerance ?? 0.1));
    t.ok(
      Math.max(...errors) <= allowed && Math.max(...errors) > 0.8 * allowed,
      `${Math.max(...errors)}`,
    );
    t.equal(nodes[0].radii.at(-1), 300);
  }
});

t.test('a user without a position keeps one seeded point in each cell', async (t) => {
  const { log } = await simulate({
    ...{
      topology: pair,
      contents: sized({ x: 0.001 }),
      transfers: 'dedicated',
      users: { count: 30 },
    },
    ...{ requests: { rate: 0.1 }, duration: 30_000, mobility: { model: 'markov' } },
    policies: ['greedy', { policy: 'greedy', name: 'again' }],
  });
  const delays = new Map();
  for (const { user, cell, delay, handovers } of log)
    if (handovers === 0)
      delays.set(
        `${user} ${cell}`,
        (delays.get(`${user} ${cell}`) ?? new Set()).add(delay.toFixed(8)),
      );
  t.ok([...delays.values()].every(({ size }) => size === 1));
  const inA = [...delays].filter(([key]) => key.endsWith(' a')).flatMap(([, set]) => [...set]);
  t.same([...new Set(inA)].sort().map(Number), [1e-4, 2.5e-4, 1e-3]);
});

t.test('generated traces replay to the same delays', async (t) => {
  const walking = { model: 'random-waypoint', speed: 9, hysteresis: 4 };
  for (const mobility of [walking, { model: 'markov', dwell: 30 }]) {
    const keys = {
      ...{ topology: pair, contents: { count: 6, size: '15MB' }, users: { count: 5 }, mobility },
      ...{
        requests: { rate: 0.02 },
        duration: '2h',
        policies: [{ policy: 'lru', association: 'holder' }],
      },
    };
    const folder = folderWith(t, { 's.json': keys });
    jocad(['generate', 's.json', '--out', 'g'], folder);
    const [made, replayed] = ['s.json', 'g/scenario.yaml'].map(
      (file) => JSON.parse(jocad(['run', file, '--json'], folder).stdout).policies[0],
    );
    near(t, replayed.meanDelay.mean, made.meanDelay.mean, 1e-5, mobility.model);
    t.ok(made.handovers.mean > 10 && replayed.handovers.mean === made.handovers.mean);
  }
});

t.test('reserve: auto is warned of under holder, wherever it is set', async (t) => {
  const policies = ['lru', 'most-foa'].map((policy) => ({ policy, association: 'holder' }));
  const keys = { policies, epochs: { every: 50, reserve: 'auto' } };
  const [scenario, options] = scenarioOf(t, ['0,u,x'], ['0,u,40'], keys);
  const warnings = [];
  await loadScenario(scenario, { ...options, onWarning: (text) => warnings.push(text) });
  const found = warnings.filter((text) => text.includes('nearest node alone'));
  t.same(
    found.map((text) => text.split(':')[0]),
    ['policies.1.association'],
  );
});
