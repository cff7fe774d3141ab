import t from 'tap';
import { loadScenario, run, solve, validate } from '../../dist/index.js';
import { near } from '../support.js';
import { MB, perSecond, triangle } from './support.js';

const load = (keys) => loadScenario(keys, { onWarning() {} });

/** Within 1.5 half-widths of the 95% interval, and that interval narrow enough to mean something. */
function agrees(t, { mean, ci95 }, expected, widest, message) {
  t.ok(
    Math.abs(mean - expected) <= 1.5 * ci95,
    `${message}: ${mean} ± ${ci95} agrees with ${expected}`,
  );
  t.ok(ci95 <= widest * expected, `${message}: the interval is narrow`);
}

const paperLike = {
  topology: { generate: 'mesh', nodes: 4, storage: '1GB' },
  contents: { count: 30, size: { min: '100MB', max: '300MB' } },
  demand: { zipf: 0.6 },
  requests: { rate: '1/s' },
  transfers: 'dedicated',
};

t.test("under the paper's assumptions the simulation agrees with the static model", async (t) => {
  const policies = [
    'none',
    'most-foa',
    'distributed',
    { policy: 'distributed', delivery: 'fastest', name: 'fastest' },
  ];
  const scenario = await load({ ...paperLike, duration: 5000, replications: 8, policies });
  const [predicted, simulated] = [await solve(scenario), await run(scenario)];
  predicted.policies.forEach(({ name, meanDelay, hitRate }, index) => {
    agrees(t, simulated.policies[index].meanDelay, meanDelay, 0.01, name);
    agrees(t, simulated.policies[index].hitRate, hitRate, 0.03, `${name} hits`);
  });
  for (const { staticDelay, simulatedDelay } of (await validate(scenario)).policies) {
    near(t, simulatedDelay.mean, staticDelay, 1e-9, "for the run's own requests");
  }
});

t.test('95% intervals cover the true delay for about 95% of seeds', async (t) => {
  // Two contents of 10 and 30 s, asked for 3 to 1.
  const keys = {
    topology: triangle({ storage: 40 * MB }),
    contents: [
      { id: 'x', size: 10 * MB },
      { id: 'y', size: 30 * MB },
    ],
    demand: { a: { x: 3, y: 1 } },
    requests: { rate: 1 },
    transfers: 'dedicated',
    duration: 100,
    window: 100,
    replications: 4,
    policies: ['most-foa'],
  };
  const seeds = 400;
  let covered = 0;
  for (let seed = 1; seed <= seeds; seed++) {
    const { mean, ci95 } = (await run(await load({ ...keys, seed }))).policies[0].meanDelay;
    if (Math.abs(mean - 15) <= ci95) covered++;
  }
  const spread = 3 * Math.sqrt((0.95 * 0.05) / seeds);
  t.ok(Math.abs(covered / seeds - 0.95) <= spread, `${covered} of ${seeds}`);
});

/** Sizes of 1 and 7 MB, 3 to 1: a mean of 2.5 MB. */
const twoSizes = {
  contents: [
    { id: 'x', size: MB },
    { id: 'y', size: 7 * MB },
  ],
  demand: { a: { x: 3, y: 1 } },
  replications: 8,
};

t.test('shared links follow the processor-sharing formula', async (t) => {
  for (const [rho, requests] of [
    [0.3, 5000],
    [0.6, 10_000],
    [0.9, 80_000],
  ]) {
    const rate = (rho * 2) / 2.5;
    const duration = requests / rate;
    const keys = {
      ...twoSizes,
      topology: triangle(),
      requests: { rate },
      duration,
      warmup: duration / 20,
    };
    const [policy] = (await validate(await load({ ...keys, policies: ['none'] }))).policies;
    const expected = 2.5 / (10 * (1 - rho / 5)) + 2.5 / (2 * (1 - rho)) + 2.5;
    agrees(t, policy.simulatedDelay, expected, 0.06, `load ${rho}`);
    near(t, policy.queueingDelay, expected, 0.04, 'the queueing model');
    t.equal(policy.bottleneck.link, 'bs -> a');
  }
});

t.test('a cell with room for two downloads is an M/M/2 queue in the mean', async (t) => {
  const topology = triangle({ access: { bandwidth: perSecond(1), capacity: perSecond(2) } });
  const rho = 0.7;
  for (const transfers of ['shared', 'pipelined']) {
    const keys = {
      ...twoSizes,
      topology,
      transfers,
      requests: { rate: (2 * rho) / 2.5 },
      duration: 40_000,
    };
    const [policy] = (await validate(await load({ ...keys, policies: ['most-foa'] }))).policies;
    agrees(t, policy.simulatedDelay, 2.5 / (1 - rho ** 2), 0.04, transfers);
    near(t, policy.queueingDelay, 2.5 / (1 - rho ** 2), 0.02, 'the queueing model');
  }
});

t.test('validation finds the loads at which the static model is 5% and 25% off', async (t) => {
  // Only the backhaul matters, so the delay is 1 / (1 - rho) times the static one.
  const topology = { backhaul: perSecond(1), nodes: [{ id: 'a', storage: 0, access: '1000Tbps' }] };
  const keys = {
    ...twoSizes,
    topology,
    requests: { rate: 0.1 / 2.5 },
    duration: 200_000,
    policies: ['none'],
  };
  const { policies, loadSweep } = await validate(await load(keys), { loads: [0.2, 1, 3, 12] });
  near(t, loadSweep.limits[0].fivePercent.bottleneckLoad, 1 - 1 / 1.05, 0.06);
  near(t, loadSweep.limits[0].twentyFivePercent.bottleneckLoad, 1 - 1 / 1.25, 0.06);
  t.equal(loadSweep.points[3].policies[0].queueingDelay, null, 'no steady state at 120%');
  t.strictSame(
    loadSweep.points.map((point) => point.policies[0].isOverloaded),
    [false, false, false, true],
  );
  t.match(policies[0].effects, [{ effect: 'contention' }]);
  near(t, policies[0].effects[0].change.mean, 2.5 / 0.9 - 2.5, 0.06);
});

t.test('requests that share a fetch load a link once', async (t) => {
  // Nothing fits, so a fetch of 10 s follows each idle second: the backhaul is busy 10/11 of the time.
  const topology = { backhaul: perSecond(1), nodes: [{ id: 'a', storage: 0, access: '1Gbps' }] };
  const keys = {
    topology,
    contents: [{ id: 'x', size: 10 * MB }],
    requests: { rate: 1 },
    duration: 20_000,
  };
  near(
    t,
    (await validate(await load({ ...keys, policies: ['lru'] }))).policies[0].bottleneck.load,
    10 / 11,
    0.01,
  );
});

t.test("validation's effects add up from the ideal to the simulated delay", async (t) => {
  const keys = {
    ...paperLike,
    users: { count: 12 },
    requests: { rate: '20/h', ranking: 'home' },
    mobility: { model: 'markov' },
    transfers: 'shared',
    epochs: { every: '1d' },
    outages: [{ node: 'men-1', from: '1d', to: '2d' }],
    duration: '5d',
    replications: 6,
    policies: ['most-foa'],
  };
  const scenario = await load(keys);
  const [{ idealDelay, effects, simulatedDelay }] = (await validate(scenario)).policies;
  t.strictSame(
    effects.map(({ effect }) => effect),
    ['contention', 'mobility', 'estimation', 'fill', 'outages'],
  );
  near(
    t,
    effects.reduce((delay, { change }) => delay + change.mean, idealDelay.mean),
    simulatedDelay.mean,
  );
  agrees(t, idealDelay, (await solve(scenario)).policies[0].meanDelay, 0.02, 'the ideal');
  t.strictSame(
    simulatedDelay,
    (await run(scenario)).policies[0].meanDelay,
    'the last step is the run',
  );
});
