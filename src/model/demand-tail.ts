import { ORIGIN } from './network.js';
import { idleTime, type Route } from './routes.js';
import type { Delivery } from './delivery.js';
import type { DemandTail } from './demand.js';
import { Holdings, type Placement } from './placement.js';
import type { Traffic } from './traffic.js';

/**
 * Adds the requests of a demand's tail to what `trafficOf` gave for the rest.
 * @returns A lower bound on their total delay under any placement.
 */
export function addTail(
  traffic: Traffic,
  delivery: Delivery,
  sizes: Float64Array,
  tail: DemandTail,
  placement: Placement,
): number {
  const { places, routes, network } = delivery;
  const { nodes } = network;
  const holdings = new Holdings(nodes.length, sizes.length, placement);
  const isHeld = new Uint8Array(sizes.length);
  for (const contents of placement) for (const content of contents) isHeld[content] = 1;
  const topWeights = new Float64Array(places.length);
  let [allLocal, allMissed] = [0, 0];
  tail((place, content, weight) => {
    const { local, origin } = places[place];
    const size = sizes[content];
    const { id } = isHeld[content] ? delivery.select(place, content, size, holdings) : origin;
    traffic[id].requests += weight;
    traffic[id].bytes += weight * size;
    topWeights[place] = Math.max(topWeights[place], weight);
    allLocal += weight * (place < nodes.length ? idleTime(local, size) : 0);
    allMissed += weight * idleTime(origin, size);
  });

  // No node saves more than if each byte of its storage served every place's heaviest pair.
  const smallest = sizes.reduce((least, size) => Math.min(least, size), Infinity);
  let mostSaved = 0;
  for (const route of routes.filter(({ source }) => source !== ORIGIN)) {
    const { origin } = places[route.place];
    const perByte =
      Math.max(0, origin.latency - route.latency) / smallest +
      Math.max(0, origin.secondsPerByte - route.secondsPerByte);
    mostSaved += nodes[route.source].storage * topWeights[route.place] * perByte;
  }
  return Math.max(allLocal, allMissed - mostSaved);
}
