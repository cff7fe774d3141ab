import { ORIGIN, idleTime, type Route } from './network.js';
import type { Delivery } from './delivery.js';
import type { DemandTail } from './demand.js';
import { Holdings, type Placement } from './placement.js';
import type { Traffic } from './traffic.js';

/**
 * Adds the requests of a demand's tail to `traffic`.
 * @returns A lower bound on their total delay under any placement.
 */
export function addTail(
  traffic: Traffic,
  delivery: Delivery,
  sizes: Float64Array,
  tail: DemandTail,
  placement: Placement,
): number {
  const { nodes, cells, routes } = delivery.network;
  const holdings = new Holdings(nodes.length, sizes.length, placement);
  const isHeld = new Uint8Array(sizes.length);
  for (const contents of placement) for (const content of contents) isHeld[content] = 1;
  const topWeights = new Float64Array(nodes.length);
  let [allLocal, allMissed] = [0, 0];
  tail((cell, content, weight) => {
    const { local, origin } = cells[cell];
    const size = sizes[content];
    const { id } = isHeld[content]
      ? (delivery.select(cell, content, size, holdings) as Route)
      : origin;
    traffic.requests[id] += weight;
    traffic.bytes[id] += weight * size;
    topWeights[cell] = Math.max(topWeights[cell], weight);
    allLocal += weight * idleTime(local, size);
    allMissed += weight * idleTime(origin, size);
  });

  // No node saves more than if each byte of its storage served every cell's heaviest pair.
  const smallest = sizes.reduce((least, size) => Math.min(least, size), Infinity);
  let mostSaved = 0;
  for (const route of routes.filter(({ source }) => source !== ORIGIN)) {
    const { origin } = cells[route.cell];
    const perByte =
      Math.max(0, origin.latency - route.latency) / smallest +
      Math.max(0, origin.secondsPerByte - route.secondsPerByte);
    mostSaved += nodes[route.source].storage * topWeights[route.cell] * perByte;
  }
  return Math.max(allLocal, allMissed - mostSaved);
}
