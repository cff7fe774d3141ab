import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Pipelined } from '../../dist/transfer/pipelined.js';

/** The finish times of `flows` on `links`, in the form of the SimGrid reference cases. */
function finishTimes({ links, flows }) {
  const channel = (bandwidth, capacity) => ({ bandwidth, capacity, latency: 0 });
  const channels = links.map((link) => channel(link.bitsPerSecond, link.bitsPerSecond));
  const paths = new Map();
  const pathOf = ({ path, capBitsPerSecond: cap }) => {
    const key = JSON.stringify([path, cap]);
    const hops = path.map((id) => links.findIndex((link) => link.id === id));
    if (cap) hops.push(channels.push(channel(cap, Infinity)) - 1);
    if (!paths.has(key)) paths.set(key, { hops, latency: 0 });
    return paths.get(key);
  };
  const flowPaths = flows.map(pathOf);
  const transfers = new Pipelined(channels);
  flows.forEach(({ bits, start }, flow) => {
    transfers.send(flow, flowPaths[flow], 0, bits / 8, 0, start);
  });
  const finishes = [];
  for (let now; (now = transfers.nextTime()) < Infinity;) {
    const flow = transfers.advance(now);
    if (flow >= 0) finishes[flow] = now;
  }
  return finishes;
}

export function checkMaxMinCases(t, folder) {
  for (const name of readdirSync(folder)) {
    const reference = JSON.parse(readFileSync(join(folder, name), 'utf8'));
    const finishes = finishTimes(reference);
    const errors = reference.flows.map(({ finish }, flow) => Math.abs(finishes[flow] / finish - 1));
    t.ok(Math.max(...errors) <= 1e-9, `${name}: finish times agree with SimGrid`);
  }
}
