import { Histogram } from '../../core/histogram.js';
import { ratio } from '../../core/statistics.js';
import { ORIGIN, type Route } from '../../model/network.js';
import type { Request } from '../requests/request.js';
import type { DisturbanceFigures, ServiceFigures } from './figures.js';

/** Places in one array: with a thousand nodes, an object's boxed numbers each miss the cache. */
const DELAY = 0;
const BYTES = 1;
const LOCAL_HITS = 2;
const GLOBAL_HITS = 3;
const MISSED_BYTES = 4;
const FIRST_TIME_MISSES = 5;
const JOINED = 6;
const HANDOVERS = 7;
const HANDED_OVER = 8;
const HANDED_OVER_DELAY = 9;
const INTERRUPTED = 10;
const REROUTED = 11;
const WAITED = 12;
const WASTED_BYTES = 13;
const SUMS = 14;

/** Sums over completed requests. */
export class Tally {
  readonly delays = new Histogram();
  private readonly sums = new Float64Array(SUMS);

  static of(parts: readonly Tally[]): Tally {
    const total = new Tally();
    for (const part of parts) {
      total.delays.merge(part.delays);
      part.sums.forEach((value, at) => (total.sums[at] += value));
    }
    return total;
  }

  add(request: Request, { source, cell }: Route, delay: number): void {
    const { sums } = this;
    this.delays.add(delay);
    sums[DELAY] += delay;
    sums[BYTES] += request.bytes;
    if (source === ORIGIN) {
      sums[MISSED_BYTES] += request.bytes;
      if (request.isFirstForContent) sums[FIRST_TIME_MISSES]++;
    } else if (source === cell) sums[LOCAL_HITS]++;
    else sums[GLOBAL_HITS]++;

    if (request.joinedRoute) sums[JOINED]++;
    if (request.hasWaited) sums[WAITED]++;
    if (request.handovers > 0) {
      sums[HANDOVERS] += request.handovers;
      sums[HANDED_OVER]++;
      sums[HANDED_OVER_DELAY] += delay;
    }
    if (request.wasInterrupted) {
      sums[INTERRUPTED]++;
      sums[WASTED_BYTES] += request.wastedBytes;
      if (request.wasRerouted) sums[REROUTED]++;
    }
  }

  bytes(): { requestedBytes: number; missedBytes: number } {
    return { requestedBytes: this.sums[BYTES], missedBytes: this.sums[MISSED_BYTES] };
  }

  service(): ServiceFigures {
    const { sums, delays } = this;
    const requests = delays.count;
    return {
      requests,
      meanDelay: ratio(sums[DELAY], requests),
      p50Delay: delays.quantile(0.5),
      p95Delay: delays.quantile(0.95),
      p99Delay: delays.quantile(0.99),
      localHitRate: ratio(sums[LOCAL_HITS], requests),
      globalHitRate: ratio(sums[GLOBAL_HITS], requests),
      hitRate: ratio(sums[LOCAL_HITS] + sums[GLOBAL_HITS], requests),
      byteHitRate: ratio(sums[BYTES] - sums[MISSED_BYTES], sums[BYTES]),
      firstTimeMisses: sums[FIRST_TIME_MISSES],
      handovers: sums[HANDOVERS],
    };
  }

  disturbances(): DisturbanceFigures {
    const { sums } = this;
    const undisturbed = this.delays.count - sums[HANDED_OVER];
    return {
      joinedRequests: sums[JOINED],
      interruptedRequests: sums[INTERRUPTED],
      reroutedRequests: sums[REROUTED],
      waitingRequests: sums[WAITED],
      wastedBytes: sums[WASTED_BYTES],
      meanDelayWithHandover: ratio(sums[HANDED_OVER_DELAY], sums[HANDED_OVER]),
      meanDelayWithoutHandover: ratio(sums[DELAY] - sums[HANDED_OVER_DELAY], undisturbed),
    };
  }
}
