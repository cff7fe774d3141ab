import { firstAbove, range } from '../dist/core/arrays.js';
import { Random } from '../dist/core/random.js';
import { distributed } from '../dist/placement/distributed.js';
import { estimators } from '../dist/simulation/epochs/estimators.js';
import { withFillCost } from '../dist/simulation/epochs/fill-cost.js';
import { RequestCounts } from '../dist/simulation/epochs/request-counts.js';
import { cpuSeconds, round, show } from './measure.js';
import { nearestNeighbours } from './solvers/families.js';

const [NODES, CONTENTS, REQUESTS, PERIODS] = [1000, 100_000, 500_000, 4];

/** A third of the requests are made one cell away from home, so that every scope is at work. */
function countPeriod(cumulative, random) {
  const counts = new RequestCounts(NODES, 'both');
  for (let request = 0; request < REQUESTS; request++) {
    const home = random.integer(NODES);
    const cell = (home + Number(random.next() < 1 / 3)) % NODES;
    const content = firstAbove(cumulative, random.next() * cumulative[CONTENTS - 1]);
    counts.add({ time: 0, cell, home, content });
  }
  return counts;
}

export default async function run() {
  const random = new Random('learning');
  let total = 0;
  const cumulative = range(CONTENTS).map((rank) => (total += (rank + 1) ** -0.8));
  const shape = { nodes: NODES, contents: CONTENTS, pairs: 1e5, share: 0.002 };
  const problem = nearestNeighbours({ ...shape, rule: 'neighbour-first' });
  const estimate = estimators.adaptive.create({}, { placeCount: NODES });
  const seconds = { estimator: 0, solver: 0 };
  let [demand, current] = [];
  for (let period = 0; period < PERIODS; period++) {
    const counts = countPeriod(cumulative, random);
    seconds.estimator += await cpuSeconds(() => {
      const forecast = estimate(counts.demand(CONTENTS), counts);
      demand = withFillCost(forecast, current ?? [], NODES, forecast.choice.memory);
    }, 1);
    seconds.solver += await cpuSeconds(async () => {
      ({ placement: current } = await distributed({ ...problem, demand, current }));
    }, 1);
  }
  const [ours, theirs] = [seconds.estimator / PERIODS, seconds.solver / PERIODS];
  show('adaptive against distributed, 1,000 x 100,000 (one run)', ours / theirs, 'times the CPU', {
    atMost: 1,
    detail: `${round(ours)} against ${round(theirs)} s per epoch, ${demand.places.length} pairs`,
  });
}
