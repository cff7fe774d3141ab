import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { firstValueFrom, forkJoin, lastValueFrom, toArray } from 'rxjs';
import t from 'tap';
import * as jocad from '../../dist/index.js';
import { outcomes, simulate, tenMegabyteContents, triangle } from '../simulation/support.js';
import { folderWith, near, root } from '../support.js';

const keys = {
  topology: triangle(),
  contents: tenMegabyteContents,
  demand: { a: { x: 3, y: 1 } },
  users: { count: 2 },
  requests: { rate: '1/min' },
  duration: '3h',
  window: '1h',
  policies: ['most-foa'],
};

t.test('the public names', async (t) => {
  t.strictSame(Object.keys(jocad), [
    'InputError',
    'loadScenario',
    'observe',
    'run',
    'save',
    'solve',
    'sweep',
    'validate',
  ]);
  const exported = readFileSync(join(root, 'dist/index.d.ts'), 'utf8').match(
    /(?<=[{,] (type )?)[A-Z]\w+/g,
  );
  const types =
    'Cache CacheFactory EpochEvent Estimate EstimatorFactory EvictOffer HandoverEvent InputError ' +
    'Itinerary LoadOptions MobilityModel Observation PlaceProblem Placement PlacementProblem Policy ' +
    'PolicyContext PolicyFactory RequestEvent RequestFormat RequestRow ' +
    'RoutingFactory RunResults Scenario ScenarioInput SolveResults Solver SweepResults ' +
    'ValidationResults WindowEvent';
  t.strictSame(exported.sort(), types.split(' '));
});

t.test('all streams come from one run', async (t) => {
  const scenario = await jocad.loadScenario({
    ...keys,
    mobility: { model: 'markov', dwell: 20 },
    epochs: { every: '50min' },
  });
  const streams = Object.entries(jocad.observe(scenario)).map(([name, stream]) => [
    name,
    stream.pipe(toArray()),
  ]);
  const { requests, handovers, epochs, windows, progress, results } = await lastValueFrom(
    forkJoin(Object.fromEntries(streams)),
  );
  const [policy] = results[0].policies;
  t.equal(requests.length, policy.requests.mean);
  t.equal(handovers.length, policy.handovers.mean);
  t.strictSame(
    epochs.map(({ time }) => time),
    [3000, 6000, 9000],
  );
  t.strictSame(
    windows.map(({ start }) => start),
    [0, 3600, 7200],
  );
  t.equal(progress.at(-1), 1);
  t.strictSame(results[0], await jocad.run(scenario));
});

t.test('unsubscribing cancels the run, as does a signal', async (t) => {
  let solves = 0;
  const solvers = { counting: ({ nodes }) => (solves++, nodes.map(() => [])) };
  const endless = await jocad.loadScenario(
    { ...keys, duration: '100y', window: '1y', epochs: { every: '1h' }, policies: ['counting'] },
    { solvers },
  );
  await firstValueFrom(jocad.observe(endless).epochs);
  await setTimeout(20);
  t.equal(solves, 2, 'the starting placement and one epoch');
  await t.rejects(jocad.run(endless, { signal: AbortSignal.timeout(10) }), {
    name: 'TimeoutError',
  });
});

t.test('your own solver', async (t) => {
  const nextDoor = (problem) => {
    const placement = [[], [0], []];
    t.equal(problem.contentId(0), 'x');
    t.strictSame(
      problem.sources(0, 0).map(({ node, delay }) => [node, Math.round(delay)]),
      [
        [0, 10],
        [1, 12],
        [2, 15],
        [-1, 16],
      ],
    );
    near(t, problem.meanDelay(placement), (3 * 12 + 16) / 4);
    return placement;
  };
  const solveWith = async (mine) =>
    jocad.solve(await jocad.loadScenario({ ...keys, policies: ['mine'] }, { solvers: { mine } }));
  near(t, (await solveWith(nextDoor)).policies[0].meanDelay, 13);
  await t.rejects(
    solveWith(() => [[0, 1], [], []]),
    /placed 20000000 bytes on a/,
  );
  await t.rejects(
    solveWith(() => [[7], [], []]),
    /unknown content/,
  );
});

t.test('your own cache, mobility model and format', async (t) => {
  const parts = {
    folder: folderWith(t, { 'times.txt': '0 100 200' }),
    requestFormats: {
      times: (file) =>
        readFileSync(file, 'utf8')
          .split(' ')
          .map((time) => ({ time: +time, content: 'x', user: 'u' })),
    },
    caches: { hoard: () => ({ use() {}, admit: () => true }) },
    mobilityModels: {
      once: () => () => ({
        cell: 0,
        nextTime: 150,
        advance() {
          Object.assign(this, { cell: 1, nextTime: Infinity });
        },
      }),
    },
  };
  const own = {
    requests: { trace: 'times.txt', format: 'times' },
    mobility: { model: 'once' },
    policies: ['hoard'],
  };
  t.strictSame(outcomes(await simulate({ ...keys, ...own }, parts)), ['origin 16', 'a 10', 'a 12']);
});

t.test('results can be saved', async (t) => {
  const folder = folderWith(t);
  await jocad.save(await jocad.solve(await jocad.loadScenario(keys)), folder);
  t.ok(
    ['results.json', 'results.csv', 'report.html'].every((file) => existsSync(join(folder, file))),
  );
});

t.test('saving spares the inputs, however the results were made', async (t) => {
  const folder = folderWith(t);
  await jocad.save(await jocad.solve(await jocad.loadScenario(keys)), folder);
  const placement = join(folder, 'placements/most-foa.json');
  const before = readFileSync(placement, 'utf8');
  const policies = [{ policy: 'fixed', placement }];
  const scenario = await jocad.loadScenario({ ...keys, policies }, { onWarning() {} });
  for (const results of [
    await jocad.run(scenario),
    await firstValueFrom(jocad.observe(scenario).results),
  ]) {
    await jocad.save(results, folder).catch((error) => t.equal(error.name, 'InputError'));
    t.equal(existsSync(placement) && readFileSync(placement, 'utf8'), before);
  }
});

t.test('loads must be positive numbers', async (t) => {
  const scenario = await jocad.loadScenario(keys);
  for (const loads of [[], [0], [1, -1], [NaN], ['2'], 2, 'all'])
    await t.rejects(jocad.validate(scenario, { loads }), { name: 'InputError', message: /^loads/ });
});
