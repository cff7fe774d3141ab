// One run, worked out by hand, in which no two figures are equal.
import t from 'tap';
import { range, sum } from '../../dist/core/arrays.js';
import { loadScenario, solve } from '../../dist/index.js';
import { near } from '../support.js';
import { MB, replayRows, sized, uneven } from './support.js';

/**
 * At the start a and bs hold x. The epoch at 500 s gives a the contents y and w from the origin,
 * and b the content x from a neighbour. The backhaul is down from 600 to 610 s, and the link
 * between a and b from 700 to 720 s.
 */
const keys = {
  topology: uneven({ a: 20, b: 20, bs: 20 }),
  contents: sized({ x: 20, y: 10, z: 40, w: 4, v: 20, p: 1, q: 2, r: 3 }),
  demand: { a: { x: 1 }, bs: { x: 1 } },
  warmup: 100,
  window: 200,
  epochs: { every: 500 },
  moves: [
    ...['0,m,a', '0,n,a', '0,idle,a', '50,idle,b', '150,idle,bs', '332,m,b', '360,m,a'],
    ...['400,idle,a', '802,n,b', '803,n,a', '805.5,n,b'],
  ],
  mobility: { handoverDelay: 0.5 },
  outages: [
    { link: 'backhaul', from: 600, to: 610 },
    { link: ['a', 'b'], from: 700, to: 720 },
  ],
  policies: [{ policy: 'most-foa', delivery: 'neighbour-first' }],
};

// prettier-ignore
const measured = [
  // time, user, content, cell, MB, outcome, delay
  [100, 'u', 'x', 'a', 20, 'local', 20],
  [130, 'u', 'x', 'a', 20, 'local', 20],
  [160, 'u', 'x', 'b', 20, 'global', 5 + 10],
  [200, 'u', 'y', 'a', 10, 'first', 1 + 2 + 10],
  ...[220, 240, 260].map((time) => [time, 'u', 'y', 'a', 10, 'miss', 13]),
  // 10 MB reach the user in a, 19 MB in b, and the last 11 MB in a again.
  [310, 'm', 'z', 'a', 40, 'first', 50 + 0.5 + 1.1 + 2.2 + 11],
  ...range(100).map((k) => [520 + k / 2, 'u', 'w', 'a', (k + 1) / 100, 'local', (k + 1) / 100]),
  // Cut after 10 MB, it waits for the backhaul.
  [599, 'u', 'v', 'b', 20, 'first', 11 + 2 + 10 + 10],
  // Cut after 4 MB from a, it goes to the origin.
  [699, 'u', 'y', 'b', 10, 'global', 1 + 1 + 5 + 5],
  // 2 MB in a, 2 MB toward b in vain, 2 MB in a, and 6 MB in b.
  [800, 'n', 'y', 'a', 10, 'local', 5.5 + 0.5 + 1.5 + 3],
  [840, 'u', 'p', 'bs', 1, 'first', 0.1 + 0.125],
  [850, 'u', 'q', 'bs', 2, 'first', 0.2 + 0.25],
  [860, 'u', 'r', 'bs', 3, 'first', 0.3 + 0.375],
].map(([time, user, content, cell, size, outcome, delay]) => ({ time, user, content, cell, size, outcome, delay }));

const rows = measured.map(
  (r) => `${r.time},${r.user},${r.content},${r.cell},${Math.round(r.size * MB)}`,
);
const { policy } = await replayRows(t, ['0,u,w,a', ...rows], keys);

const meanDelay = (requests) => sum(requests.map(({ delay }) => delay)) / requests.length;
const bytes = (requests) => MB * sum(requests.map(({ size }) => size));
const having = (requests, ...outcomes) => requests.filter((r) => outcomes.includes(r.outcome));

function service(requests) {
  const delays = requests.map(({ delay }) => delay).sort((a, b) => a - b);
  const percentile = (percent) => delays[Math.ceil((percent * delays.length) / 100) - 1];
  const share = (...outcomes) => having(requests, ...outcomes).length / requests.length;
  return {
    requests: requests.length,
    meanDelay: meanDelay(requests),
    p50Delay: percentile(50),
    p95Delay: percentile(95),
    p99Delay: percentile(99),
    localHitRate: share('local'),
    globalHitRate: share('global'),
    hitRate: share('local', 'global'),
    byteHitRate: bytes(having(requests, 'local', 'global')) / bytes(requests),
    firstTimeMisses: having(requests, 'first').length,
    handovers: sum(requests.map(({ user }) => ({ m: 2, n: 3 })[user] ?? 0)),
  };
}

function check(t, actual, expected, where) {
  for (const [name, value] of Object.entries(expected))
    near(t, actual[name].mean, value, 1e-9, `${where} ${name}`);
}

/** From the warm-up's end to the last byte. */
const seconds = 760.675;

t.test('the overall figures', async (t) => {
  const expected = {
    ...service(measured),
    requestedBytes: bytes(measured),
    missedBytes: bytes(having(measured, 'first', 'miss')),
    backhaulBytes: (40 + (40 + 30 + 11) + (10 + 20) + 10 + 6) * MB,
    fillBackhaulBytes: 14 * MB,
    totalBackhaulBytes: (167 + 14) * MB,
    fillBytes: 34 * MB,
    backhaulUtilisation: (167 + 14) / (10 * seconds),
    peakBackhaulUtilisation: 81 / (10 * 200),
    peakWindow: 200,
    // Two hits from a neighbour; six misses in a or b, and three in bs.
    meanHops: (2 + 6 * 2 + 3) / measured.length,
    moves: 7,
    joinedRequests: 0,
    interruptedRequests: 4,
    reroutedRequests: 2,
    waitingRequests: 1,
    wastedBytes: (2 * 30 + 2 * 11 + 10 + 4 + 2) * MB,
    meanDelayWithHandover: meanDelay(measured.filter(({ user }) => user !== 'u')),
    meanDelayWithoutHandover: meanDelay(measured.filter(({ user }) => user === 'u')),
  };
  check(t, policy, expected, 'overall');
  const figures = Object.keys(policy).filter((name) => policy[name]?.ci95 === null);
  const ofRadio = ['otherNodeHitRate', 'outOfRangeRequests'];
  t.same([...Object.keys(expected), ...ofRadio].sort(), figures.sort(), 'every figure is checked');
  t.equal(new Set(Object.values(expected)).size, Object.keys(expected).length, 'and is unique');
});

t.test("a node's figures are of its measured requests, without fills", async (t) => {
  const backhaul = { a: 40 + 40 + 11, b: 30 + 30 + 10, bs: 6 };
  for (const node of policy.nodes) {
    const own = measured.filter(({ cell }) => cell === node.id);
    check(t, node, { ...service(own), backhaulBytes: backhaul[node.id] * MB }, node.id);
  }
});

t.test('a window has the requests made in it, and the bytes carried in it', async (t) => {
  const windows = [
    [100, 200, 40, 0],
    [300, 200, 81, 0],
    [500, 200, 30, 14],
    [700, 160.675, 16, 0],
  ];
  t.equal(policy.windows.length, windows.length);
  windows.forEach(([start, length, forRequests, forFills], at) => {
    const expected = {
      ...service(measured.filter(({ time }) => time >= start && time < start + 200)),
      backhaulBytes: forRequests * MB,
      fillBackhaulBytes: forFills * MB,
      backhaulUtilisation: (forRequests + forFills) / (10 * length),
    };
    t.equal(policy.windows[at].start, start);
    check(t, policy.windows[at], expected, `from ${start} s`);
  });
});

t.test("a link's figures count each direction by itself", async (t) => {
  const link = (name) => policy.links.find((other) => other.name === name);
  const toA = {
    bytes: (40 + 51 + 14) * MB,
    utilisation: 105 / (5 * seconds),
    peakUtilisation: 51 / (5 * 200),
    offeredLoad: 91 / (5 * 760),
  };
  check(t, link('bs -> a'), toA, 'bs -> a');
  check(t, link('a -> bs'), { bytes: 0 }, 'a -> bs');
  check(t, link('backhaul'), { offeredLoad: 167 / (10 * 760) }, 'backhaul');
});

t.test('an epoch tells what it learned from and what it fetched', async (t) => {
  t.match(policy.epochs, [{ time: 500, requests: 9, fills: 3, fillBytes: 34 * MB }]);
  t.equal(policy.epochs.length, 1);
});

t.test("the static model's backhaul share is of bytes, not of requests", async (t) => {
  const scenario = await loadScenario({
    topology: uneven({ a: 20 }),
    contents: sized({ x: 20, y: 5 }),
    demand: { a: { x: 3, y: 2 } },
    policies: [{ policy: 'fixed', placement: { a: ['x'] } }],
  });
  const [{ backhaulShare, hitRate }] = (await solve(scenario)).policies;
  near(t, backhaulShare, (2 * 5) / (3 * 20 + 2 * 5));
  near(t, hitRate, 3 / 5);
});
