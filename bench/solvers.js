import { fileURLToPath } from 'node:url';
import loadHighs from 'highs';
import { numberedIds } from '../dist/core/ids.js';
import { centralized } from '../dist/placement/centralized.js';
import { loadAware } from '../dist/placement/load-aware.js';
import { lpFile } from '../dist/placement/lp-file.js';
import { meanDelayOf, paperProblem } from '../test/placement/instances.js';
import { cpuSeconds, measureProcess, round, show } from './measure.js';
import { nearestNeighbours, queueingOf, remoteCaches, withHotCell } from './solvers/families.js';

/** In a race, HiGHS gets this many times our own time, and at least `LEAST_HIGHS_SECONDS`. */
const HIGHS_ALLOWANCE = 30;
const LEAST_HIGHS_SECONDS = 20;
/** For the optimum against which quality is measured. */
const OPTIMUM_SECONDS = 60;

/** Large solves are deterministic and slow, so each runs once. */
function solveApart(policy, family, shape) {
  const script = fileURLToPath(new URL('solvers/solve.js', import.meta.url));
  const args = [script, policy, family, JSON.stringify(shape)];
  const { peakMB, stdout } = measureProcess(process.execPath, args, { runs: 1 });
  return { peakMB, ...JSON.parse(stdout) };
}

async function solveByHighs(problem, gap, limit) {
  const highs = await loadHighs();
  const text = [...lpFile(problem, numberedIds('c', problem.sizes.length))].join('');
  const settings = { mip_rel_gap: gap, time_limit: limit, output_flag: false };
  let result;
  const seconds = await cpuSeconds(() => (result = highs.solve(text, settings)), 1);
  const detail = result.Status === 'Optimal' ? '' : `; HiGHS unfinished after ${round(limit)} s`;
  return { seconds, delay: result.ObjectiveValue, detail };
}

function largeNetworks() {
  const hundred = { nodes: 100, contents: 10_000 };
  const thousand = { nodes: 1000, contents: 100_000, rule: 'fastest' };
  const cases = [
    ['100 x 10,000, fastest', { ...hundred, rule: 'fastest' }, 0.25, 10, 1000],
    ['100 x 10,000, neighbour-first', { ...hundred, rule: 'neighbour-first' }, 1, 10, 1000],
    ['100 x 10,000, vertical', { ...hundred, rule: 'vertical' }, 0.25, 10, 1000],
    ['100 x 10,000, latencies', { ...hundred, rule: 'fastest', latency: 2 }, 0.25, 10, 1000],
    ['1,000 x 100,000, 2M pairs', { ...thousand, pairs: 2e6 }, 1, 120, 4000],
    [
      'a tree of 1,000 x 100,000, 2M pairs',
      { ...thousand, pairs: 2e6, rule: 'vertical' },
      1,
      120,
      4000,
      'operatorTree',
    ],
  ];
  for (const [name, shape, gap, seconds, megabytes, family = 'nearestNeighbours'] of cases) {
    const run = solveApart('centralized', family, shape);
    show(`centralized ${name}`, run.seconds, 's', { atMost: seconds, detail: 'one run' });
    show('  proven gap', 100 * (run.delay / run.lowerBound - 1), '%', { atMost: gap });
    show('  peak memory', run.peakMB, 'MB', { atMost: megabytes });
  }
  const run = solveApart('distributed', 'nearestNeighbours', { ...thousand, pairs: 4e6 });
  const detail = `one run, ${run.work.rounds} rounds`;
  show('distributed 1,000 x 100,000, 4M pairs', run.seconds, 's', { atMost: 20, detail });
  show('  peak memory', run.peakMB, 'MB', { atMost: 2000 });
}

async function cachesWithoutUsers() {
  const rule = 'fastest';
  const small = remoteCaches({ caches: 10, contents: 100, pairs: 100, holds: 10, reach: 3, rule });
  const peer = await solveByHighs(small, 0, OPTIMUM_SECONDS);
  const delay = meanDelayOf(small, (await centralized(small)).placement);
  const shortfall = (delay - peer.delay) / (meanDelayOf(small, []) - peer.delay);
  show('10 remote caches x 100: less saved than HiGHS', 100 * shortfall, '%', {
    atMost: 0.1,
    detail: `HiGHS took ${round(peer.seconds)} s${peer.detail}`,
  });
  const shape = { caches: 100, contents: 10_000, pairs: 100_000, holds: 30, rule };
  for (const reach of [5, 20]) {
    const run = solveApart('centralized', 'remoteCaches', { ...shape, reach });
    const missing = (run.delay - run.lowerBound) / (run.uncached - run.lowerBound);
    show(`100 x 10,000, ${reach} per cell: less saved than bound`, 100 * missing, '%', {
      atMost: 1,
      detail: `${round(run.seconds)} s`,
    });
  }
}

async function besideHighs() {
  for (const [nodes, contents] of [
    [10, 200],
    [20, 500],
    [40, 1000],
  ]) {
    const problem = nearestNeighbours({ nodes, contents, share: 0.1, rule: 'fastest' });
    let solution;
    const ours = await cpuSeconds(
      async () => (solution = await centralized(problem, { gap: 0.005 })),
    );
    const gap = meanDelayOf(problem, solution.placement) / solution.lowerBound - 1;
    const limit = Math.max(LEAST_HIGHS_SECONDS, HIGHS_ALLOWANCE * ours);
    const peer = await solveByHighs(problem, 0.005, limit);
    show(`${nodes} x ${contents} to a proven 0.5%, beside HiGHS`, peer.seconds / ours, 'x sooner', {
      atLeast: 20,
      detail: `${round(ours)} s to ${round(100 * gap)}%${peer.detail}`,
    });
  }
}

async function epochSolves() {
  const problem = paperProblem({ nodes: 5, contents: 300, storage: 6e9 });
  show('centralized 5 x 300', await cpuSeconds(() => centralized(problem), 9), 's', {
    atMost: 0.1,
    detail: 'median of 9',
  });
  const ten = paperProblem({ nodes: 10, contents: 200, storage: 2e9 });
  show('centralized 10 x 200', await cpuSeconds(() => centralized(ten)), 's');
}

async function underLoad() {
  const paper = (nodes) => paperProblem({ nodes, contents: 200, storage: 10e9 });
  const cases = {
    '5 x 200': paper(5),
    '5 x 200, hot cell': withHotCell(paper(5)),
    '10 x 200': paper(10),
  };
  for (const [name, problem] of Object.entries(cases)) {
    const { placement } = await centralized(problem);
    const unit = queueingOf(problem, placement, 1);
    for (const utilisation of [0.8, 0.9]) {
      const rate = utilisation / unit.utilisation;
      let solution;
      const seconds = await cpuSeconds(
        async () => (solution = await loadAware(problem, { rate })),
        1,
      );
      const delayOf = (held) => queueingOf(problem, held, rate).delay;
      const gain = 1 - delayOf(solution.placement) / delayOf(placement);
      show(
        `load-aware ${name}, busiest link at ${100 * utilisation}%`,
        100 * gain,
        '% less delay',
        {
          atLeast: 20,
          detail: `${round(seconds)} s`,
        },
      );
    }
  }
}

export default async function run() {
  await epochSolves();
  await underLoad();
  await besideHighs();
  await cachesWithoutUsers();
  largeNetworks();
}
