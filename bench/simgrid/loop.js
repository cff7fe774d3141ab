// Each of AT_ONCE users sends EACH transfers, one after another, to random cells. With 3 hops they
// cross a shared backhaul, a link and a cell. Takes and prints the same as driver.cpp.
import { transferModes } from '../../dist/transfer/modes.js';

const [hops, cells, atOnce, each] = process.argv.slice(2).map(Number);
const channel = (bytesPerSecond) => ({
  bandwidth: 8 * bytesPerSecond,
  capacity: 8 * bytesPerSecond,
  latency: 0,
});
const channels = [channel(4e6 * cells)];
const paths = Array.from({ length: cells }, () => {
  const link = channels.push(channel(1e7)) - 1;
  return { latency: 0, hops: hops === 3 ? [0, link, channels.push(channel(6e6)) - 1] : [link] };
});

const transfers = transferModes[hops === 3 ? 'pipelined' : 'shared'](channels);
const states = Int32Array.from({ length: atOnce }, (_, user) => Math.imul(user + 1, 2654435761));
const draw = (user, count) =>
  ((states[user] = (Math.imul(states[user], 1664525) + 1013904223) | 0) >>> 8) % count;
const sent = new Int32Array(atOnce);
function sendNext(user, now) {
  if (sent[user]++ < each)
    transfers.send(user, paths[draw(user, cells)], 0, 100_000 + draw(user, 1_900_000), now, 0);
}

function runAll() {
  let now = 0;
  for (let user = 0; user < atOnce; user++) sendNext(user, now);
  while (transfers.nextTime() < Infinity) {
    now = transfers.nextTime();
    sendNext(transfers.advance(now), now);
  }
  return now;
}

const before = process.cpuUsage();
const end = runAll();
const { user, system } = process.cpuUsage(before);
console.log(end, (user + system) / 1e6);
