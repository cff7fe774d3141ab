// Pipelined flows that start as others end, against progressive filling done from scratch.
import t from 'tap';
import { range } from '../../dist/core/arrays.js';
import { Random } from '../../dist/core/random.js';
import { transferModes } from '../../dist/transfer/modes.js';
import { near } from '../support.js';

/** Gives each flow its max-min fair rate, in bytes a second. */
function share(channels, flows) {
  const spare = channels.map(({ capacity }) => capacity / 8);
  for (let open = flows; open.length > 0;) {
    const limitOf = (hop) =>
      Math.min(
        channels[hop].bandwidth / 8,
        spare[hop] / open.filter(({ hops }) => hops.includes(hop)).length,
      );
    const limits = open.map(({ hops }) => Math.min(...hops.map(limitOf)));
    const rate = Math.min(...limits);
    const slowest = open[limits.indexOf(rate)];
    slowest.rate = rate;
    for (const hop of slowest.hops) spare[hop] -= rate;
    open = open.filter((flow) => flow !== slowest);
  }
}

/** @param jobs Per user, the transfers that it makes one after another. Gives when each user is done. */
function byFluid(channels, jobs) {
  const done = [];
  const nextOf = (user, index) => jobs[user][index] && { ...jobs[user][index], user, index };
  let [now, flows] = [0, jobs.map((_, user) => nextOf(user, 0))];
  while (flows.length > 0) {
    share(channels, flows);
    const left = flows.map(({ bytes, rate }) => bytes / rate);
    const seconds = Math.min(...left);
    for (const flow of flows) flow.bytes -= seconds * flow.rate;
    const [{ user, index }] = flows.splice(left.indexOf(seconds), 1);
    done[user] = now += seconds;
    flows = [...flows, nextOf(user, index + 1)].filter(Boolean);
  }
  return done;
}

function byModel(channels, jobs) {
  const links = transferModes.pipelined(channels);
  const [done, queues] = [[], jobs.map((own) => [...own])];
  const sendNext = (user, now) => {
    const job = queues[user].shift();
    if (job) links.send(user, { hops: job.hops, latency: 0 }, 0, job.bytes, now, 0);
    else done[user] = now;
  };
  jobs.forEach((_, user) => sendNext(user, 0));
  for (let now; (now = links.nextTime()) < Infinity;) sendNext(links.advance(now), now);
  return done;
}

t.test('users finish when a fluid model says', async (t) => {
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random('closed loop', seed);
    // Two backhauls, and six cells with a link and an access channel each.
    const channels = range(14).map((channel) => {
      const capacity = 8 * random.uniform(10, 30) * (channel < 2 ? 2 : 1);
      return { latency: 0, capacity, bandwidth: channel < 8 ? capacity : capacity / 2 };
    });
    const job = () => {
      const cell = random.integer(6);
      const hops = [random.integer(2), 2 + cell, 8 + cell].slice(random.integer(4) % 3);
      return { hops, bytes: random.uniform(50, 500) };
    };
    const jobs = range(16).map(() => range(5).map(job));
    const expected = byFluid(channels, jobs);
    const errors = byModel(channels, jobs).map((time, user) => Math.abs(time / expected[user] - 1));
    near(t, 1 + Math.max(...errors), 1, 1e-9);
  }
});
