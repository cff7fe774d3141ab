import jStat from 'jstat';
import t from 'tap';
import { BusyHour } from '../../dist/workload/busy-hour.js';
import { activityOf, cellsAt } from '../activity.js';
import { countBy, fitsCdf, fitsWeights } from '../fit.js';
import { near } from '../support.js';

const zipf = (count, exponent) =>
  Array.from({ length: count }, (_, rank) => (rank + 1) ** -exponent);
const contentCounts = (requests, count = 20) => countBy(requests, count, ({ content }) => content);
const favourite = (requests) => {
  const counts = contentCounts(requests, 1000);
  return counts.indexOf(Math.max(...counts));
};

t.test('requests are Poisson, over users alike and contents by Zipf', async (t) => {
  const { requests } = await activityOf({
    duration: 10_000,
    users: { count: 8 },
    requests: { ratePerUser: 0.25, zipf: 0.8 },
  });
  const gaps = requests.slice(1).map(({ time }, index) => time - requests[index].time);
  fitsCdf(t, gaps, (gap) => jStat.exponential.cdf(gap, 2), 'gaps');
  fitsWeights(
    t,
    countBy(requests, 8, ({ user }) => user),
    zipf(8, 0),
    'users',
  );
  fitsWeights(t, contentCounts(requests), zipf(20, 0.8), 'contents');
});

t.test('a daily profile shapes the rate in local time and keeps its mean', async (t) => {
  const keys = {
    zone: 'Asia/Kolkata',
    duration: '20d',
    requests: { rate: '1000/d', profile: [1, 0, 2, 5] },
  };
  const { requests } = await activityOf(keys);
  const [night, morning, ...rest] = countBy(requests, 4, ({ time }) =>
    Math.floor(((time + 19_800) % 86_400) / 21_600),
  );
  t.equal(morning, 0);
  fitsWeights(t, [night, ...rest], [1, 2, 5], 'quarters of the day');
  near(t, requests.length, 20_000, 0.025);
});

t.test('sessions start in their steady state', async (t) => {
  const users = { arrivals: 10, session: { min: 100, max: 300 }, homes: { 'men-1': 3 } };
  const { moves, requests } = await activityOf({
    duration: 1000,
    users,
    requests: { ratePerUser: 0.01 },
  });
  for (const time of [0, 90, 900])
    near(t, cellsAt(moves, time).length, 2000, 0.08, `users at ${time}`);
  near(t, requests.length, 20_000, 0.04);
  const arrivals = moves.filter(({ from }) => from < 0);
  fitsWeights(
    t,
    countBy(arrivals, 4, ({ to }) => to),
    [3, 1, 1, 1],
    'homes',
  );
  const sessions = moves
    .filter(({ to, user }) => to < 0 && arrivals[user].time > 0 && arrivals[user].time < 700)
    .map(({ time, user }) => time - arrivals[user].time);
  fitsCdf(t, sessions, (length) => jStat.uniform.cdf(length, 100, 300), 'sessions');
});

t.test('sizes follow their distribution, and depend on the id alone', async (t) => {
  const sizesOf = async (size, count = 5000) =>
    (await activityOf({ duration: 1, contents: { count, size } })).experiment.catalogue.sizes;
  fitsCdf(
    t,
    await sizesOf({ min: 1e6, max: 3e6 }),
    (size) => jStat.uniform.cdf(size, 1e6, 3e6),
    'uniform',
  );
  const logNormal = { median: 1e6, sigma: 1.5 };
  fitsCdf(
    t,
    await sizesOf(logNormal),
    (size) => jStat.lognormal.cdf(size, Math.log(1e6), 1.5),
    'log-normal',
  );
  t.strictSame(await sizesOf(logNormal, 10), (await sizesOf(logNormal)).slice(0, 10));
});

t.test('similarity is the share of ranks that a cell keeps', async (t) => {
  for (const similarity of [0, 0.3, 1]) {
    const requests = { rate: 1, ranking: 'cell', similarity, zipf: 1 };
    const { experiment } = await activityOf({
      duration: 1,
      contents: { count: 5000, size: 1 },
      requests,
    });
    const firstCell = [...experiment.demand().weights].filter((_, pair) => pair % 4 === 0);
    const ranks = firstCell.map((weight) => Math.round(Math.max(...firstCell) / weight) - 1);
    t.equal(new Set(ranks).size, 5000, 'a ranking holds each content once');
    const kept = ranks.filter((rank, content) => rank === content).length / 5000;
    t.ok(Math.abs(kept - similarity) < 0.025, `${kept} for ${similarity}`);
  }
});

t.test("tastes stay with a cell, or travel with a home's users", async (t) => {
  const keys = {
    duration: '1d',
    contents: { count: 1000, size: 1 },
    users: { count: 40 },
    mobility: { model: 'markov' },
  };
  for (const ranking of ['cell', 'home']) {
    const { requests } = await activityOf({ ...keys, requests: { rate: 0.2, zipf: 2, ranking } });
    const other = ranking === 'cell' ? 'home' : 'cell';
    const of = (own, another) =>
      favourite(requests.filter((r) => r[ranking] === own && r[other] === another));
    t.equal(of(0, 1), of(0, 2), `the ${ranking} decides`);
    t.not(of(0, 1), of(2, 1));
  }
});

t.test('drift replaces a rank at the given rate', async (t) => {
  // With this exponent every request is for rank 1.
  const keys = {
    duration: '400h',
    contents: { count: 1000, size: 1 },
    requests: { rate: '100/h', zipf: 40, drift: '1/h' },
  };
  const { requests } = await activityOf(keys);
  near(t, new Set(requests.map(({ content }) => content)).size, 1000 * (1 - Math.exp(-0.4)), 0.15);
});

t.test('new contents take their share and live for their life span', async (t) => {
  const newContents = { rate: '10/h', lifespan: '2h', share: 0.3 };
  const { requests } = await activityOf({ duration: '20h', requests: { rate: 0.5, newContents } });
  const fresh = requests.filter(({ content }) => content >= 20);
  fitsWeights(t, [fresh.length, requests.length - fresh.length], [0.3, 0.7], 'share');
  const firstSeen = new Map(fresh.toReversed().map(({ content, time }) => [content, time]));
  const oldest = Math.max(...fresh.map(({ content, time }) => time - firstSeen.get(content)));
  t.ok(oldest <= 7200 && oldest > 7100, `the oldest was ${oldest} s`);
  near(t, firstSeen.size, 220, 0.03);
});

t.test('a flash crowd adds requests for one content', async (t) => {
  const flashCrowds = [{ at: '1h', duration: '10min', content: 'goal', rate: 10, cell: 'men-2' }];
  const { requests } = await activityOf({ duration: '2h', requests: { rate: 1, flashCrowds } });
  const crowd = requests.filter(({ content }) => content === 20);
  fitsWeights(t, [crowd.length, requests.length - crowd.length], [6000, 7200], 'counts');
  fitsCdf(
    t,
    crowd.map(({ time }) => time),
    (time) => jStat.uniform.cdf(time, 3600, 4200),
    'times',
  );
  t.ok(crowd.every(({ cell }) => cell === 1));
});

t.test('the busy hour is the mean unless an hour clearly stands out', async (t) => {
  const busyHour = new BusyHour();
  for (let time = 0; time < 2 * 86_400; time += 60) busyHour.add(time);
  near(t, busyHour.rate(0, 2 * 86_400), 1 / 60);
  for (let time = 7200; time < 10_800; time += 10) busyHour.add(time);
  near(t, busyHour.rate(0, 2 * 86_400), (120 + 360) / 7200);
});
