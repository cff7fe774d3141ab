import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { folderWith } from '../support.js';
import { MB, perSecond, simulate } from './support.js';

const NODES = ['a', 'b', 'c', 'bs'];
const CONTENTS = [3, 5, 8, 13, 40].map((megabytes, index) => ({
  id: `c${index}`,
  size: megabytes * MB,
}));
const LINKS = [
  ['a', 'b'],
  ['b', 'c'],
  ['a', 'bs'],
  ['b', 'bs'],
  ['c', 'bs'],
];

// Whole seconds make many things happen at the same instant.
const time = fc.nat(120);
const node = fc.constantFrom(...NODES);
const user = fc.constantFrom('u', 'v', 'w');
const rows = (fields, minLength) =>
  fc.array(fc.tuple(...fields), { minLength, maxLength: 40, size: 'max' });

const outage = fc
  .tuple(
    fc.oneof(
      fc.record({ node, cache: fc.constantFrom('kept', 'lost') }),
      fc.record({ link: fc.constantFrom('backhaul', ...LINKS) }),
    ),
    time,
    fc.integer({ min: 1, max: 40 }),
  )
  .map(([what, from, length]) => ({ ...what, from, to: from + length }));

const policy = fc.record({
  policy: fc.constantFrom('greedy', 'most-foa', 'distributed', 'lru', 'sieve', 's3-fifo'),
  delivery: fc.constantFrom('neighbour-first', 'vertical', 'fastest'),
  admit: fc.constantFrom('on-arrival', 'on-arrival', 'on-request'),
  admitRelayed: fc.boolean(),
  estimator: fc.constantFrom('window', 'ewma', 'home', 'mobility-aware'),
  fill: fc.constantFrom('transfer', 'transfer', 'instant'),
  fillBudget: fc.constantFrom(undefined, 12 * MB),
  shrink: fc.constantFrom(0, 5),
});

/** Handovers, outages and fills together, on links that are often overloaded. */
const hecticRun = fc.record({
  requests: rows([time, user, fc.constantFrom(...CONTENTS.map(({ id }) => id))], 1),
  moves: rows([time, user, node], 1),
  outages: fc.array(outage, { maxLength: 4 }),
  policy,
  transfers: fc.constantFrom('dedicated', 'shared', 'pipelined'),
  handover: fc.constantFrom('resume', 'restart', 'finish'),
  latency: fc.constantFrom(0, 0.5),
});

function simulator(t) {
  const folder = folderWith(t);
  const write = (name, header, list) =>
    writeFileSync(join(folder, name), [header, ...list].join('\n'));
  return ({ requests, moves, outages, policy, transfers, handover, latency }) => {
    write(
      'requests.csv',
      'time,user,content,size',
      requests.map((row) => [...row, CONTENTS[row[2][1]].size]),
    );
    write('moves.csv', 'time,user,cell', moves);
    const access = { bandwidth: perSecond(2), capacity: perSecond(3), latency };
    const keys = {
      start: 0,
      window: 5,
      topology: {
        baseStation: 'bs',
        backhaul: { bandwidth: perSecond(4), latency },
        nodes: NODES.map((id) => ({ id, storage: 16 * MB, access })),
        links: LINKS.map((between) => ({ between, bandwidth: perSecond(2), latency })),
      },
      requests: 'requests.csv',
      mobility: { trace: 'moves.csv', match: 'id', handover, handoverDelay: latency },
      epochs: { every: 15 },
      transfers,
      outages,
      policies: [policy],
    };
    return simulate(keys, { folder });
  };
}

async function holds(t, numRuns, property) {
  const { counterexample, errorInstance } = await fc.check(fc.asyncProperty(hecticRun, property), {
    seed: 7,
    numRuns,
  });
  t.equal(counterexample, null, errorInstance?.stack ?? 'holds');
}

const total = (numbers) => numbers.reduce((a, b) => a + b, 0);
const isClose = (a, b) => Math.abs(a - b) <= 1e-3;

t.test(
  'each request completes once, bytes are conserved, and no capacity is exceeded',
  async (t) => {
    const simulateRun = simulator(t);
    await holds(t, Number(process.env.PROPERTY_RUNS ?? 300), async (run) => {
      const { log, policy, results } = await simulateRun(run);
      const key = (...fields) => fields.join();
      const made = run.requests.map((row) => key(...row)).sort();
      const completed = log.map(({ time, user, content }) => key(time, user, content)).sort();
      const bytesOn = (kind) =>
        total(
          policy.links
            .filter((_, c) => results.network.channels[c].kind === kind)
            .map(({ bytes }) => bytes.mean),
        );
      const extra = bytesOn('access') - total(log.map(({ bytes }) => bytes));
      const checks = {
        once: made.join() === completed.join(),
        noFasterThanAccess: log.every(({ delay, bytes }) => delay >= bytes / (2 * MB) - 1e-6),
        accessBytes:
          run.handover === 'restart'
            ? extra >= -1e-3 && extra <= policy.wastedBytes.mean + 1e-3
            : isClose(extra, 0),
        backhaulBytes: isClose(
          bytesOn('backhaul'),
          policy.backhaulBytes.mean + policy.fillBackhaulBytes.mean,
        ),
        windowsAddUp: total(policy.windows.map(({ requests }) => requests.mean)) === made.length,
        capacity:
          run.transfers === 'dedicated' ||
          policy.links.every((link) => link.peakUtilisation.mean <= 1 + 1e-9),
        // The stores also throw at the moment that storage would be exceeded.
        storage: policy.frames.every(({ heldBytes }) =>
          heldBytes.every((bytes) => bytes >= 0 && bytes <= 16 * MB),
        ),
      };
      const broken = Object.keys(checks).filter((name) => !checks[name]);
      if (broken.length > 0) throw new Error(broken.join());
    });
  },
);

t.test(
  'dedicated transfers give the same figures with and without events for each hop',
  async (t) => {
    const keys = {
      duration: '6h',
      warmup: '10min',
      window: '5min',
      transfers: 'dedicated',
      topology: {
        generate: 'ring',
        nodes: 4,
        storage: '500MB',
        uplink: { bandwidth: '10Mbps', latency: 1 },
      },
      contents: { count: 30, size: { min: '10MB', max: '100MB' } },
      requests: { rate: '200/h' },
      epochs: { every: '1h' },
      policies: ['distributed', { policy: 'lru', admit: 'on-request' }],
    };
    const figures = async (more) => {
      const { results } = await simulate({ ...keys, ...more });
      return JSON.stringify(results.policies, (_, value) =>
        typeof value === 'number' ? +value.toPrecision(6) : value,
      );
    };
    // An outage after the run changes nothing but the way in which transfers are simulated.
    t.ok(
      (await figures()) ===
        (await figures({ outages: [{ link: 'backhaul', from: '1d', to: '2d' }] })),
    );
  },
);

t.test('an epoch never sees a later request', async (t) => {
  const simulateRun = simulator(t);
  await holds(t, 80, async (run) => {
    const early = [[0, 'u', 'c0'], ...run.requests.filter(([time]) => time < 60)];
    const late = run.requests.filter(([time]) => time >= 60);
    const past = async (requests) => {
      const { log, policy } = await simulateRun({ ...run, requests });
      const finished = log.filter(({ time, delay }) => time + delay < 60);
      return JSON.stringify([finished, policy.epochs.filter(({ time }) => time <= 60)]);
    };
    return (
      (await past([...late, ...early, [130, 'u', 'c1']])) ===
      (await past([...early, [130, 'v', 'c4']]))
    );
  });
});

t.test(
  'every policy sees the same requests, every replication others, and a seed repeats',
  async (t) => {
    const keys = {
      duration: '6h',
      replications: 2,
      topology: { generate: 'hex', nodes: 8, range: 400 },
      contents: { count: 50, size: { median: '5MB', sigma: 1 } },
      users: { arrivals: '30/h', session: '1h' },
      requests: { ratePerUser: '4/h', profile: 'evening', ranking: 'home', drift: '1/d' },
      mobility: { model: 'random-waypoint' },
      epochs: { every: '1h' },
      policies: ['none', { policy: 'distributed', estimator: 'oracle' }, 'lru'],
    };
    const { log, results } = await simulate(keys);
    const seen = (name, run) =>
      log
        .filter((r) => r.policy === name && r.replication === run)
        .map((r) => [r.time, r.user, r.content, r.cell]);
    t.ok(seen('none', 0).length > 100);
    t.strictSame(seen('distributed', 1), seen('none', 1));
    t.strictSame(seen('lru', 0), seen('none', 0));
    t.notSame(seen('none', 0), seen('none', 1));
    t.equal(JSON.stringify((await simulate(keys)).results), JSON.stringify(results));
    t.notSame(
      (await simulate({ ...keys, seed: 2 })).policy.meanDelay,
      results.policies[0].meanDelay,
    );
  },
);
