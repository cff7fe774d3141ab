// Graphs with gateways, by hand. Rates are MB/s, and a content has 10 MB.
import t from 'tap';
import { range, sum } from '../../dist/core/arrays.js';
import { loadScenario, solve, validate } from '../../dist/index.js';
import { near } from '../support.js';
import { MB, outcomes, perSecond, replayRows, simulate, sized, uneven } from './support.js';

const contents = sized({ x: 10, y: 10 });
const link = (a, b, rate, latency) => ({ between: [a, b], bandwidth: perSecond(rate), latency });
const cell = (id, storage = 0) => ({ id, storage: storage * MB, access: perSecond(10) });
const router = (id, storage = 0) => ({ id, storage: storage * MB });

/** origin -1 s- core -2 s- agg, which reaches a in 0.5 s and b in 2.5 s; access takes 1 s. */
const tree = (storage = {}) => ({
  gateways: { core: perSecond(10) },
  nodes: [
    router('core', storage.core),
    router('agg', storage.agg),
    cell('a', storage.a),
    cell('b', storage.b),
  ],
  links: [link('core', 'agg', 5), link('agg', 'a', 20), link('agg', 'b', 4)],
});
const full = { core: 10, agg: 10, a: 10, b: 10 };
const fixed = (placement, keys) => [{ policy: 'fixed', placement, ...keys }];
const lru = (keys) => [{ policy: 'lru', delivery: 'vertical', ...keys }];

t.test('delivery rules and hops', async (t) => {
  const by = async (delivery, hops) => {
    const policies = fixed({ core: ['x'], b: ['x', 'y'] }, { delivery, hops });
    return outcomes(
      await replayRows(t, ['0,u,x,a', '9,u,y,a'], {
        topology: tree({ core: 10, b: 20 }),
        contents,
        policies,
      }),
    );
  };
  t.strictSame(await by('vertical'), ['core 3.5', 'origin 4.5']);
  t.strictSame(await by('neighbour-first', 1), ['core 3.5', 'origin 4.5']);
  t.strictSame(await by('neighbour-first', 2), ['core 3.5', 'b 4']);
  t.strictSame(await by('fastest', 'all'), ['core 3.5', 'b 4']);
});

t.test(
  'a path is the cheapest for 1 MB; ties go to fewer links, then to the first listed',
  async (t) => {
    const diamond = (order, ...more) => ({
      gateways: { g: perSecond(10) },
      nodes: [router('g', 10), ...order.map((id) => router(id)), cell('a')],
      links: [...order.flatMap((id) => [link('g', id, 2), link(id, 'a', 2)]), ...more],
    });
    const used = async (topology, placement = {}) => {
      const { policy } = await replayRows(t, ['0,u,x,a'], {
        topology,
        contents,
        policies: fixed(placement),
      });
      return policy.links
        .filter(({ name, bytes }) => name.endsWith('-> a') && bytes.mean)
        .map(({ name }) => name);
    };
    t.same(await used(diamond(['p', 'q'])), ['p -> a']);
    t.same(await used(diamond(['q', 'p'])), ['q -> a']);
    t.same(await used(diamond(['p', 'q'], link('g', 'a', 1))), ['g -> a']);
    t.same(
      await used(diamond(['p', 'q'], link('g', 'a', 100, 1))),
      ['p -> a'],
      'though slower for 10 MB',
    );

    // From the holder h, the first node toward it decides: m, although its next node is listed last.
    const ladder = {
      gateways: { a: perSecond(0.1) },
      nodes: [cell('a'), ...['m', 'n', 'p', 'q'].map((id) => router(id)), router('h', 10)],
      links: ['a m', 'a n', 'n p', 'm q', 'p h', 'q h'].map((ends) => link(...ends.split(' '), 5)),
    };
    const { policy } = await replayRows(t, ['0,u,x,a'], {
      topology: ladder,
      contents,
      policies: fixed({ h: ['x'] }, { hops: 3 }),
    });
    t.same(
      policy.links.filter(({ bytes }) => bytes.mean).map(({ name }) => name),
      ['a access', 'm -> a', 'q -> m', 'h -> q'],
    );
  },
);

t.test('an outage re-routes, also to another gateway', async (t) => {
  const topology = { ...tree(), gateways: { core: perSecond(10), b: perSecond(2) } };
  const run = await replayRows(t, ['0,u,x,a', '10,u,x,a', '40,u,x,a'], {
    ...{ topology, contents, policies: ['none'] },
    outages: [
      { link: ['core', 'agg'], from: 12, to: 30 },
      { link: ['origin', 'core'], from: 39, to: 99 },
    ],
  });
  t.strictSame(outcomes(run), ['origin 4.5', `origin ${2 + 9}`, `origin ${5 + 2.5 + 0.5 + 1}`]);
  t.same(
    run.policy.gateways.map(({ id, bytes }) => [id, bytes.mean / MB]),
    [
      ['core', 20],
      ['b', 20],
    ],
  );
  t.equal(run.policy.backhaulBytes.mean, 40 * MB);
  near(t, run.policy.backhaulUtilisation.mean, 40 / (12 * 49));
});

t.test('caches upstream go on serving while the origin is cut off', async (t) => {
  const run = await replayRows(t, ['5,u,x,a'], {
    ...{ topology: tree(full), contents, outages: [{ link: 'backhaul', from: 0, to: 99 }] },
    policies: fixed({ core: ['x'] }, { delivery: 'vertical' }),
  });
  t.strictSame(outcomes(run), ['core 3.5']);
});

t.test("a failed cell's users go to another cell, never to a router", async (t) => {
  const outages = [{ node: 'a', from: 0, to: 99 }];
  const { log } = await replayRows(t, ['1,u,x,a'], {
    topology: tree(),
    contents,
    outages,
    policies: ['none'],
  });
  t.equal(log[0].cell, 'b');
});

t.test('copies', async (t) => {
  const sources = async (copies, storage = full) => {
    const requests = ['0,u,x,a', '10,u,x,a', '20,u,x,b', '30,u,x,a', '40,u,x,a'];
    const { log } = await replayRows(t, requests, {
      topology: tree(storage),
      contents,
      policies: lru({ copies }),
    });
    return log.map(({ source }) => source).join(' ');
  };
  t.equal(await sources('everywhere'), 'origin a agg a a');
  t.equal(await sources('down'), 'origin core agg agg a');
  t.equal(await sources('down', { ...full, core: 0 }), 'origin agg agg a a');
  t.equal(await sources('edge'), 'origin a origin a a');
  t.equal(await sources(0), 'origin origin origin origin origin');
});

t.test('misses share a fetch at every cache on their path, but not at a router', async (t) => {
  // x is at core after 1 s and at agg after 3 s.
  const run = (storage) =>
    replayRows(t, ['0,u,x,a', '2,v,x,b'], { topology: tree(storage), contents, policies: lru() });
  const shared = await run(full);
  t.strictSame(outcomes(shared), ['origin 4.5', `origin ${1 + 2.5 + 1}`]);
  t.equal(shared.policy.joinedRequests.mean, 1);
  t.strictSame(outcomes(await run({ ...full, agg: 0 })), ['origin 4.5', 'core 5.5']);
});

t.test('hits by hops, and their mean', async (t) => {
  const requests = ['0,u,x,b', '10,u,x,b', '20,u,x,b', '30,u,x,a', '40,u,y,a'];
  const policies = fixed({ core: ['x'], b: ['x'] }, { delivery: 'vertical' });
  const { policy } = await replayRows(t, requests, { topology: tree(full), contents, policies });
  t.same(
    policy.hitsByHops.map(({ hitRate }) => hitRate.mean),
    [0.6, 0, 0.2],
  );
  t.equal(policy.meanHops.mean, (2 + 3) / 5);
});

t.test('a round trip counts in the simulation and in both models', async (t) => {
  const keys = {
    topology: {
      ...tree(),
      links: [link('core', 'agg', 5, 0.3), link('agg', 'a', 20, 0.04), link('agg', 'b', 4)],
    },
    ...{ contents, roundTrip: true, transfers: 'dedicated', policies: ['none'] },
    ...{ demand: { a: { x: 1 } }, requests: { rate: '1/d' }, duration: '20d' },
  };
  const scenario = await loadScenario(keys, { onWarning() {} });
  const [{ staticDelay, queueingDelay, simulatedDelay }] = (await validate(scenario)).policies;
  const [{ meanDelay }] = (await solve(scenario)).policies;
  for (const delay of [meanDelay, staticDelay, simulatedDelay.mean]) near(t, delay, 4.5 + 2 * 0.34);
  near(t, queueingDelay, 4.5 + 2 * 0.34, 1e-4);
});

t.test('fills reach caches without users, which baselines fill for the cells below', async (t) => {
  const run = await replayRows(t, ['0,u,x,a', '9,u,y,a', '19,u,y,b', '200,u,y,a'], {
    ...{ topology: tree({ agg: 10 }), contents, epochs: { every: 100 } },
    policies: ['most-foa', 'locally-optimal', 'guaranteed-greedy', 'distributed', 'centralized'],
  });
  for (const { placement, fillBackhaulBytes, hitRate } of run.results.policies)
    t.same([placement.agg, fillBackhaulBytes.mean, hitRate.mean], [['y'], 10 * MB, 0.25]);
});

t.test('what one more gigabyte would save', async (t) => {
  // Per 10 MB a's misses take 3.5 s and b's 5.5 s before access. The 800 MB content is at a.
  const keys = {
    topology: tree({ a: 800 }),
    contents: sized({ held: 800, big: 2000, small: 500 }),
    demand: { a: { held: 4, big: 1 }, b: { small: 3 } },
    policies: fixed({ a: ['held'] }, { delivery: 'vertical' }),
  };
  const [{ nodes }] = (await solve(await loadScenario(keys, { onWarning() {} }))).policies;
  const expected = { core: 3 * 50 + 50, agg: 3 * 150 + 150, a: 350, b: 3 * 275 };
  for (const { id, savingPerGigabyte } of nodes)
    near(t, savingPerGigabyte, expected[id] / 8, 1e-9, id);
});

t.test('a star gives the same figures however it is written', async (t) => {
  const { baseStation, backhaul, ...graph } = uneven({ a: 30, b: 20, bs: 0 });
  graph.links[1].bandwidth = perSecond(3);
  const run = (topology) =>
    simulate({
      ...{ topology, duration: '3h', epochs: { every: '1h' }, users: { count: 6 } },
      ...{
        contents: { count: 20, size: { min: '2MB', max: '9MB' } },
        mobility: { model: 'markov', dwell: 60 },
      },
      requests: { rate: 0.1, ranking: 'home' },
      policies: [
        'lru',
        'most-foa',
        'locally-optimal',
        'paper-distributed',
        'distributed',
        'centralized',
      ],
    });
  const star = await run({ ...graph, baseStation, backhaul });
  const { results } = await run({ ...graph, gateways: { bs: backhaul } });
  t.strictSame(results.policies, star.results.policies);
});

const zipfOn = (topology, policy, requests = 100_000) =>
  simulate({
    ...{ topology, contents: { count: 200, size: 1 }, transfers: 'dedicated' },
    ...{ requests: { rate: 1, zipf: 0.8 }, duration: requests, warmup: requests / 10 },
    policies: [{ policy: 'lru', admit: 'on-request', ...policy }],
  });

t.test('probcache and a fixed chance agree with Icarus', async (t) => {
  // Icarus 0.8.1 on this tree, from 400,000 requests: PROB_CACHE and RAND_BERNOULLI.
  const topology = { generate: 'tree', tiers: 4, storage: 10 };
  for (const [copies, hitRate, hops] of [
    ['probcache', 0.4726, 2.624],
    [0.3, 0.3857, 2.77],
  ]) {
    const { policy } = await zipfOn(topology, { delivery: 'vertical', copies });
    near(t, policy.hitRate.mean, hitRate, 0.015, `${copies} hit rate`);
    near(t, policy.meanHops.mean, hops, 0.007, `${copies} hops`);
  }
});

t.test('hash routing', async (t) => {
  const { policy, log } = await zipfOn(
    { generate: 'ring', nodes: 4, gateways: 'central', storage: 20 },
    { delivery: 'hash' },
  );
  const one = await zipfOn({ generate: 'star', nodes: 1, storage: 80 }, {});
  t.ok(Math.abs(policy.hitRate.mean - one.policy.hitRate.mean) < 0.01, 'hits as one cache does');
  const holders = new Set(
    log.filter(({ source }) => source !== 'origin').map((r) => `${r.content} ${r.source}`),
  );
  t.equal(
    holders.size,
    new Set([...holders].map((pair) => pair.split(' ')[0])).size,
    'one node each',
  );

  // b alone has storage, so a's miss goes down to b and back.
  const run = await replayRows(t, ['0,u,x,a', '20,u,x,a'], {
    topology: tree({ b: 10 }),
    contents,
    policies: lru({ delivery: 'hash' }),
  });
  t.strictSame(outcomes(run), [`origin ${1 + 2 + 2.5 + 2.5 + 0.5 + 1}`, 'b 4']);

  const ids = range(2000).map((k) => `k${k}`);
  const weighted = await replayRows(
    t,
    ids.map((id, k) => `${k},u,${id},a,1`),
    { topology: tree({ a: 1, b: 3 }), policies: lru({ delivery: 'hash' }) },
  );
  near(t, weighted.policy.placement.b.length, 1500, 0.04, 'by storage');
});

t.test('users of a tree move between its leaves, mostly to near ones', async (t) => {
  const generated = { generate: 'tree', tiers: 4, fanOut: 3, storage: 0 };
  const leaves = range(9).map((leaf) => cell(`cell-${leaf + 1}`));
  const written = {
    gateways: { core: 1e9 },
    nodes: [router('core'), ...range(3).map((agg) => router(`agg-${agg}`)), ...leaves],
    links: [
      ...range(3).map((agg) => link('core', `agg-${agg}`, 99)),
      ...leaves.map(({ id }, leaf) => link(`agg-${Math.floor(leaf / 3)}`, id, 99)),
    ],
  };
  for (const [topology, count] of [
    [generated, 27],
    [written, 9],
  ]) {
    const { log } = await simulate({
      ...{ topology, contents: { count: 1, size: 1 }, users: { count: 1 }, policies: ['none'] },
      ...{ requests: { rate: 1 }, duration: 30_000, mobility: { model: 'markov', dwell: 20 } },
    });
    const cells = log.map(({ cell }) => Number(/^cell-(\d+)$/.exec(cell)[1]) - 1);
    const moves = cells.slice(1).flatMap((to, at) => (to === cells[at] ? [] : [[cells[at], to]]));
    const toSiblings = sum(
      moves.map(([from, to]) => +(Math.floor(from / 3) === Math.floor(to / 3))),
    );
    t.equal(new Set(cells).size, count, 'they reach every leaf');
    t.ok(toSiblings / moves.length > (2 * 2) / (count - 1), 'siblings twice as often as by chance');
  }
});
