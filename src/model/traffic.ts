import type { Delivery } from './delivery.js';
import { forEachPair, type Demand } from './demand.js';
import type { Network, Route } from './network.js';
import { Holdings, type Placement } from './placement.js';

/** What each route carries, by route id. Both delay models depend on nothing else. */
export interface Traffic {
  readonly requests: Float64Array;
  readonly bytes: Float64Array;
}

export function noTraffic(network: Network): Traffic {
  const routeCount = network.routes.length;
  return { requests: new Float64Array(routeCount), bytes: new Float64Array(routeCount) };
}

/** Routes every pair of `demand`; a weight counts as that many requests. */
export function trafficOf(
  delivery: Delivery,
  sizes: Float64Array,
  demand: Demand,
  placement: Placement,
): Traffic {
  const traffic = noTraffic(delivery.network);
  const holdings = new Holdings(delivery.network.nodes.length, sizes.length, placement);
  forEachPair(demand, (cell, content, weight) => {
    const { id } = delivery.select(cell, content, sizes[content], holdings) as Route;
    traffic.requests[id] += weight;
    traffic.bytes[id] += weight * sizes[content];
  });
  return traffic;
}

/** The bytes that each channel is asked to carry. */
export function bytesPerChannel(network: Network, traffic: Traffic): Float64Array {
  const bytes = new Float64Array(network.channels.length);
  for (const { id, hops } of network.routes) {
    for (const hop of hops) bytes[hop] += traffic.bytes[id];
  }
  return bytes;
}
