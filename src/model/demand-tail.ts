import { sum } from '../core/arrays.js';
import { ORIGIN } from './network.js';
import { idleTime } from './routes.js';
import type { Delivery } from './delivery.js';
import type { Demand } from './demand.js';
import { Holdings, type Placement } from './placement.js';
import type { Traffic } from './traffic.js';

/**
 * The most total delay by which a solver's bound can fall if a node may also hold contents that the
 * solver saw no demand for, each of which saves at most `perByte`.
 */
export type TailSaving = (node: number, perByte: number) => number;

/**
 * Adds the requests of a demand's tail to what `trafficOf` gave for the rest.
 * @returns What they add to a lower bound on the total delay under any placement.
 */
export function addTail(
  traffic: Traffic,
  delivery: Delivery,
  sizes: Float64Array,
  { starts, tail }: Demand,
  { placement, tailSaving }: { placement: Placement; tailSaving?: TailSaving },
): number {
  const { places, network } = delivery;
  const { nodes } = network;
  const holdings = new Holdings(nodes.length, sizes.length, placement);
  const isHeld = new Uint8Array(sizes.length);
  for (const contents of placement) for (const content of contents) isHeld[content] = 1;
  // Per place, its heaviest pair among the contents that the solver has seen, and among the others.
  const [topSeen, topUnseen] = [0, 1].map(() => new Float64Array(places.length));
  let [allLocal, allMissed] = [0, 0];
  tail?.((place, content, weight) => {
    const { local, origin } = places[place];
    const size = sizes[content];
    const { id } = isHeld[content] ? delivery.select(place, content, size, holdings) : origin;
    traffic[id].requests += weight;
    traffic[id].bytes += weight * size;
    const top = starts[content] < starts[content + 1] ? topSeen : topUnseen;
    top[place] = Math.max(top[place], weight);
    allLocal += weight * (place < nodes.length ? idleTime(local, size) : 0);
    allMissed += weight * idleTime(origin, size);
  });

  const [seen, unseen] = [topSeen, topUnseen].map((top) => savingsPerByte(delivery, sizes, top));
  const mostSaved = nodes.map(({ storage }, node) =>
    Math.min(
      storage * Math.max(seen[node], unseen[node]),
      storage * seen[node] + (tailSaving?.(node, unseen[node]) ?? Infinity),
    ),
  );
  return Math.max(allLocal, allMissed - sum(mostSaved));
}

/** Per node, what a byte saves if it serves a pair of the given weight in every place. */
function savingsPerByte(
  { places, routes, network }: Delivery,
  sizes: Float64Array,
  weights: Float64Array,
): Float64Array {
  const smallest = sizes.reduce((least, size) => Math.min(least, size), Infinity);
  const savings = new Float64Array(network.nodes.length);
  for (const route of routes.filter(({ source }) => source !== ORIGIN)) {
    const { origin } = places[route.place];
    const perByte =
      Math.max(0, origin.latency - route.latency) / smallest +
      Math.max(0, origin.secondsPerByte - route.secondsPerByte);
    savings[route.source] += weights[route.place] * perByte;
  }
  return savings;
}
