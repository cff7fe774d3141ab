import { ratio } from '../core/statistics.js';
import { ORIGIN } from './network.js';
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

/** The static model of some traffic: the whole network's, or one cell's. */
export function staticFigures(traffic: Traffic): StaticFigures {
  let requests = 0;
  let bytes = 0;
  let totalDelay = 0;
  let localHits = 0;
  let globalHits = 0;
  let backhaulBytes = 0;
  for (const { route, requests: routeRequests, bytes: routeBytes } of traffic) {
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
