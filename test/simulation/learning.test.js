import t from 'tap';
import { range, sum } from '../../dist/core/arrays.js';
import { Random } from '../../dist/core/random.js';
import { DemandBuilder, forEachPair, placeTotals } from '../../dist/model/demand.js';
import { Mixture } from '../../dist/simulation/epochs/adaptive/mixture.js';
import { estimators } from '../../dist/simulation/epochs/estimators.js';
import { withFillCost } from '../../dist/simulation/epochs/fill-cost.js';
import { RequestCounts } from '../../dist/simulation/epochs/request-counts.js';
import { near } from '../support.js';
import { MB, replayRows, simulate, sized, uneven } from './support.js';

const sources = ({ log }) => log.map(({ source }) => source).join(' ');
const contents = sized({ x: 1, y: 1, z: 1 });
const oneSlot = { topology: uneven({ a: 1 }), contents };

/** Feeds `adaptive` periods of `[place, home, content]`, and gives its last forecast. */
function forecastAfter(periods, placeCount, contentCount) {
  const estimate = estimators.adaptive.create({}, { placeCount });
  let forecast;
  for (const requests of periods) {
    const counts = new RequestCounts(placeCount, 'both');
    for (const [cell, home, content] of requests) counts.add({ time: 0, cell, home, content });
    forecast = estimate(counts.demand(contentCount), counts);
  }
  const weights = new Map();
  forEachPair(forecast, (place, content, weight) => weights.set(`${place} ${content}`, weight));
  return { ...forecast, at: (place, content) => weights.get(`${place} ${content}`) ?? 0 };
}

const random = new Random('learning');
const periodsOf = (count, requests, draw) =>
  range(count).map((period) => range(requests).map(() => draw(period)));

t.test('a mixture finds the weights that explain the requests exactly', async (t) => {
  // Two items had 50 and 60 requests. 0.5 * (80, 0) + 2 * (5, 30) is the only fit.
  const rates = [...Array(50).fill([80, 5]), ...Array(60).fill([0, 30])].flat();
  const mixture = new Mixture(2);
  for (let period = 0; period < 8; period++)
    mixture.add({ rates, weight: 100, size: 110, expected: [8000, 3500] });
  near(t, mixture.weights[0], 0.5, 1e-3);
  near(t, mixture.weights[1], 2, 1e-3);
});

t.test('adaptive pools places that ask alike, and keeps apart those that do not', async (t) => {
  const tastes = (contentOf) =>
    periodsOf(30, 600, () => {
      const place = random.integer(6);
      return [place, place, contentOf(place)];
    });
  const alike = forecastAfter(
    tastes(() => random.integer(300)),
    6,
    300,
  );
  t.ok(alike.choice.pooling > 0.9, `pooling ${alike.choice.pooling}`);
  t.ok(alike.choice.memory > 5, `a steady demand has the long memory ${alike.choice.memory}`);
  t.equal(alike.choice.byHome, 0);
  near(t, alike.total, 600, 0.05, 'requests per period');

  const apart = forecastAfter(
    tastes((place) => 5 * place + random.integer(5)),
    6,
    30,
  );
  t.ok(apart.choice.pooling < 0.1, `pooling ${apart.choice.pooling}`);
  near(t, apart.at(2, 11), 600 / 30, 0.25, 'a pair');
  t.ok(apart.at(2, 0) < 1, "another place's content");
});

t.test('adaptive forgets what users have left behind', async (t) => {
  // Each content lives for four periods, and then never again.
  const periods = periodsOf(30, 400, (period) => [0, 0, 5 * period + random.integer(20)]);
  const { at } = forecastAfter(periods, 1, 165);
  t.ok(at(0, 160) > 10 && at(0, 157) > 10, 'the young contents');
  t.ok(at(0, 50) < 1 && at(0, 130) < 1, 'the dead ones');
});

t.test('adaptive follows tastes to where their users go, when that predicts better', async (t) => {
  // Users of home h like 20 contents of their own. They roam, and h = 0 stays within places 0 and 1.
  const periods = periodsOf(12, 800, () => {
    const home = random.integer(8);
    return [random.integer(home === 0 ? 2 : 8), home, 20 * home + random.integer(20)];
  });
  const { choice, at } = forecastAfter(periods, 8, 160);
  t.ok(choice.byHome > 0.8, `by home ${choice.byHome}`);
  const ofFirstHome = (place) => sum(range(20).map((content) => at(place, content)));
  near(t, ofFirstHome(1), 50, 0.2, 'half of its requests');
  t.ok(ofFirstHome(5) < 2);
});

t.test("a large network's forecast has few pairs, and all the requests", async (t) => {
  const [places, count] = [2000, 3000];
  const draw = () => [random.integer(places), random.integer(count)];
  const periods = periodsOf(4, 20_000, draw).map((own) => own.map(([at, one]) => [at, at, one]));
  const forecast = forecastAfter(periods, places, count);
  t.ok(forecast.places.length < (places * count) / 10, `${forecast.places.length} pairs`);
  near(t, forecast.total, 20_000, 0.05, 'requests per period');
});

t.test('adaptive makes a fill only if it pays for itself', async (t) => {
  const fillsAfter = async (extraRequests) => {
    const rows = range(11).flatMap((period) =>
      ['x', 'y', ...Array(period === 9 ? extraRequests : 0).fill('y')].map(
        (content) => `${100 * period + 1},u,${content},a`,
      ),
    );
    const { results } = await replayRows(t, rows, {
      ...oneSlot,
      demand: { a: { x: 1 } },
      epochs: { every: 100 },
      policies: ['ewma', 'adaptive'].map((name) => ({ policy: 'most-foa', name, estimator: name })),
    });
    return results.policies.map(({ fillBytes }) => fillBytes.mean / MB);
  };
  t.same(await fillsAfter(5), [1, 1]);

  // A lead of one request in 1,000 would take far too long to repay a fill, which is a request too.
  const builder = new DemandBuilder(2);
  builder.add(1, 0, 1);
  builder.add(1, 1, 1.001);
  const weighed = (memory) => [...withFillCost(builder.build(2), [[], [0]], 2, memory).weights];
  t.same(weighed(2), [1.25, 1.001], 'twice the memory');
  t.same(weighed(50), [1.0625, 1.001], 'and at most 16 periods');
});

t.test('perturbed adds noise that grows with the root of the requests', async (t) => {
  const count = 4000;
  const network = { nodes: [{ storage: 25 }, { storage: 0 }] };
  const sizes = new Float64Array(count).fill(1);
  const context = { placeCount: 2, network, sizes, streams: (name) => new Random(name) };
  const estimate = estimators.perturbed.create({}, context);
  const builder = new DemandBuilder(2);
  for (let content = 0; content < count; content++) builder.add(1, content, 400);
  const counted = builder.build(count);
  for (let periods = 1; periods <= 4; periods++) {
    const demand = estimate(counted);
    const noise = demand.weights.map((weight) => weight - 400 * periods);
    const expected =
      Math.sqrt((400 * count * periods) / 25) / (4 * Math.PI * Math.log(count)) ** 0.25;
    near(t, Math.sqrt(sum(noise.map((one) => one ** 2)) / count), expected, 0.04, 'deviation');
    near(t, placeTotals(demand, 2)[1], 400 * count * periods, 0.01, 'all past counts');
  }
});

t.test('hindsight holds from the start what is best for the measured requests', async (t) => {
  const rows = ['0,u,x,a', '10,u,x,a', '20,u,x,a', '100,u,y,a', '200,u,z,a', '300,u,y,a'];
  const run = await replayRows(t, rows, {
    ...oneSlot,
    warmup: 100,
    policies: [{ policy: 'most-foa', estimator: 'hindsight' }],
  });
  t.equal(sources(run), 'origin origin origin a origin a');
  t.same([run.policy.epochs, run.policy.fillBytes.mean, run.warnings], [[], 0, []]);
});

t.test('initial: empty gives up the placement for the demand', async (t) => {
  const keys = { ...oneSlot, demand: { a: { x: 1 } }, policies: ['most-foa'] };
  const rows = ['0,u,x,a', '200,u,x,a'];
  t.equal(sources(await replayRows(t, rows, { ...keys, epochs: { every: 100 } })), 'a a');
  const epochs = { every: 100, initial: 'empty' };
  t.equal(sources(await replayRows(t, rows, { ...keys, epochs })), 'origin a');
  const policies = [{ policy: 'most-foa', initial: 'empty' }];
  const daily = await replayRows(t, ['0,u,x,a', '90000,u,x,a'], { ...keys, policies });
  t.equal(sources(daily), 'origin a');
  t.match(daily.policy.warnings[0], { kind: 'default-epochs', message: /initial: empty/ });
});

t.test('keys of learning that have no effect are warned of', async (t) => {
  const cases = [
    [{ reserve: 'auto' }, undefined, /0\.reserve: .* without `epochs`/],
    [{ estimator: 'hindsight', initial: 'empty' }, undefined, /0\.initial: .* places only once/],
    [{ estimator: 'hindsight' }, { every: 50 }, /epochs\.every: .* places only once/],
    [{ estimator: 'adaptive', smoothing: 0.3 }, { every: 50 }, /smoothing: .* ewma/],
    [{ policy: 'lru', reserve: 0.2 }, undefined, /0\.reserve: .* on the policy lru/],
    [{ reserve: 0.5 }, undefined, /^$/],
  ];
  for (const [keys, epochs, expected] of cases) {
    const { warnings } = await simulate({
      topology: uneven({ a: 2 }),
      contents,
      requests: { rate: 0.01 },
      duration: 200,
      epochs,
      policies: [{ policy: 'most-foa', ...keys }],
    });
    t.match(warnings.filter((text) => text.includes('no effect')).join(), expected);
  }
  const policies = [{ policy: 'most-foa', initial: 'empty' }];
  const { warnings } = await replayRows(t, ['0,u,x,a'], { ...oneSlot, policies });
  t.match(warnings.join(), /initial: .* no `demand` to start from/);
});
