import { Histogram } from '../../core/histogram.js';
import { ratio } from '../../core/statistics.js';
import { ORIGIN, type Route } from '../../model/network.js';
import type { Request } from '../requests/request.js';
import type { DisturbanceFigures, ServiceFigures } from './figures.js';

/** Sums over completed requests. */
export class Tally {
  readonly delays = new Histogram();
  readonly sums = {
    delay: 0,
    bytes: 0,
    localHits: 0,
    globalHits: 0,
    missedBytes: 0,
    firstTimeMisses: 0,
    joined: 0,
    handovers: 0,
    handedOver: 0,
    handedOverDelay: 0,
    interrupted: 0,
    rerouted: 0,
    waited: 0,
    wastedBytes: 0,
  };

  static of(parts: readonly Tally[]): Tally {
    const total = new Tally();
    const keys = Object.keys(total.sums) as (keyof Tally['sums'])[];
    for (const part of parts) {
      total.delays.merge(part.delays);
      for (const key of keys) total.sums[key] += part.sums[key];
    }
    return total;
  }

  add(request: Request, { source, cell }: Route, delay: number): void {
    const { sums } = this;
    this.delays.add(delay);
    sums.delay += delay;
    sums.bytes += request.bytes;
    if (source === ORIGIN) {
      sums.missedBytes += request.bytes;
      if (request.isFirstForContent) sums.firstTimeMisses++;
    } else if (source === cell) sums.localHits++;
    else sums.globalHits++;

    if (request.joinedRoute) sums.joined++;
    if (request.hasWaited) sums.waited++;
    if (request.handovers > 0) {
      sums.handovers += request.handovers;
      sums.handedOver++;
      sums.handedOverDelay += delay;
    }
    if (request.wasInterrupted) {
      sums.interrupted++;
      sums.wastedBytes += request.wastedBytes;
      if (request.wasRerouted) sums.rerouted++;
    }
  }

  service(): ServiceFigures {
    const { sums, delays } = this;
    const requests = delays.count;
    return {
      requests,
      meanDelay: ratio(sums.delay, requests),
      p50Delay: delays.quantile(0.5),
      p95Delay: delays.quantile(0.95),
      p99Delay: delays.quantile(0.99),
      localHitRate: ratio(sums.localHits, requests),
      globalHitRate: ratio(sums.globalHits, requests),
      hitRate: ratio(sums.localHits + sums.globalHits, requests),
      byteHitRate: ratio(sums.bytes - sums.missedBytes, sums.bytes),
      firstTimeMisses: sums.firstTimeMisses,
      handovers: sums.handovers,
    };
  }

  disturbances(): DisturbanceFigures {
    const { sums } = this;
    const undisturbed = this.delays.count - sums.handedOver;
    return {
      joinedRequests: sums.joined,
      interruptedRequests: sums.interrupted,
      reroutedRequests: sums.rerouted,
      waitingRequests: sums.waited,
      wastedBytes: sums.wastedBytes,
      meanDelayWithHandover: ratio(sums.handedOverDelay, sums.handedOver),
      meanDelayWithoutHandover: ratio(sums.delay - sums.handedOverDelay, undisturbed),
    };
  }
}
