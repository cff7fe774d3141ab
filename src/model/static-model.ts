import { ratio } from '../core/statistics.js';
import { ORIGIN, type Network, type Route } from './network.js';
import type { Traffic } from './traffic.js';

/** What the paper's model predicts. Means and shares are null where nothing is asked for. */
export interface StaticFigures {
  /** The summed demand. */
  readonly requests: number;
  /** The paper's F(x): idle-route times, weighted by demand. */
  readonly totalDelay: number;
  readonly meanDelay: number | null;
  readonly localHitRate: number | null;
  readonly globalHitRate: number | null;
  /** The share of requested bytes that cross the backhaul. */
  readonly backhaulShare: number | null;
}

/** The routes into `cell`, or all routes without one. */
export function routesInto(network: Network, cell?: number): readonly Route[] {
  if (cell === undefined) return network.routes;
  const { local, linked, origin } = network.cells[cell];
  return [local, ...linked, origin];
}

/** The static model for the whole network, or for one cell. */
export function staticFigures(network: Network, traffic: Traffic, cell?: number): StaticFigures {
  let requests = 0;
  let bytes = 0;
  let totalDelay = 0;
  let localHits = 0;
  let globalHits = 0;
  let backhaulBytes = 0;
  for (const route of routesInto(network, cell)) {
    const routeRequests = traffic.requests[route.id];
    const routeBytes = traffic.bytes[route.id];
    requests += routeRequests;
    bytes += routeBytes;
    totalDelay += routeRequests * route.latency + routeBytes * route.secondsPerByte;
    if (route.source === ORIGIN) backhaulBytes += routeBytes;
    else if (route.source === route.cell) localHits += routeRequests;
    else globalHits += routeRequests;
  }
  return {
    requests,
    totalDelay,
    meanDelay: ratio(totalDelay, requests),
    localHitRate: ratio(localHits, requests),
    globalHitRate: ratio(globalHits, requests),
    backhaulShare: ratio(backhaulBytes, bytes),
  };
}
