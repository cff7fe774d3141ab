import { Histogram, Histograms } from '../../core/histogram.js';
import { ratio } from '../../core/statistics.js';
import type { Warning } from '../../core/warnings.js';
import { ORIGIN } from '../../model/network.js';
import type { CompleteRequest } from '../requests/request.js';
import type { RunState } from '../run-state.js';
import type { Collector, RequestGroup } from './collector.js';

/** Of the requests made in a stretch of time or in a cell. */
interface ServiceFigures {
  readonly requests: number;
  readonly meanDelay: number | null;
  readonly p50Delay: number | null;
  readonly p95Delay: number | null;
  readonly p99Delay: number | null;
  readonly localHitRate: number | null;
  /** Hits at another node than the request's own. */
  readonly globalHitRate: number | null;
  readonly hitRate: number | null;
  readonly byteHitRate: number | null;
  /** Misses for a content that nobody had requested before. */
  readonly firstTimeMisses: number;
  readonly handovers: number;
}

/** The shares of requests at which the distribution of delays is reported. */
export const QUANTILE_SHARES = [
  0.001,
  ...Array.from({ length: 99 }, (_, index) => (index + 1) / 100),
  0.999,
];

/** Delays and hits: of the whole run, by the cell of the first lookup, and by window. */
export class ServiceCollector implements Collector {
  private readonly byNode: readonly ServiceSums[];
  private readonly delaysByNode: Histograms;
  private readonly byWindow: ServiceSums[] = [];
  private readonly delaysByWindow: Histogram[] = [];

  constructor({ network }: RunState) {
    this.byNode = network.nodes.map(() => new ServiceSums());
    this.delaysByNode = new Histograms(network.nodes.length);
  }

  onBoundary(): void {
    this.delaysByWindow.push(new Histogram());
    this.byWindow.push(new ServiceSums());
  }

  onGroup(group: RequestGroup): void {
    this.byNode[group.route.cell].add(group);
    this.byWindow[group.window].add(group);
  }

  onComplete({ firstRoute, window, delay }: CompleteRequest): void {
    this.delaysByNode.add(firstRoute.cell, delay);
    this.delaysByWindow[window].add(delay);
  }

  window(index: number): ServiceFigures {
    return this.byWindow[index].figures(this.delaysByWindow[index]);
  }

  finish(): {
    overall: ServiceFigures;
    nodes: ServiceFigures[];
    delayQuantiles: (number | null)[];
    warnings: Warning[];
  } {
    const [total, delays] = [new ServiceSums(), new Histogram()];
    this.byNode.forEach((sums, node) => {
      total.merge(sums);
      delays.merge(this.delaysByNode.at(node));
    });
    const message = 'No request was made after the warm-up.';
    return {
      overall: total.figures(delays),
      nodes: this.byNode.map((sums, node) => sums.figures(this.delaysByNode.at(node))),
      delayQuantiles: QUANTILE_SHARES.map((share) => delays.quantile(share)),
      warnings: delays.count === 0 ? [{ kind: 'no-requests', message }] : [],
    };
  }
}

class ServiceSums {
  private readonly sums = {
    delay: 0,
    bytes: 0,
    hitBytes: 0,
    localHits: 0,
    globalHits: 0,
    firstTimeMisses: 0,
    handovers: 0,
  };

  add({ route, count, bytes, delay, firstTimeRequests, single }: RequestGroup): void {
    const { sums } = this;
    sums.delay += delay;
    sums.bytes += bytes;
    sums.handovers += single?.handovers ?? 0;
    if (route.source === ORIGIN) sums.firstTimeMisses += firstTimeRequests;
    else {
      sums.hitBytes += bytes;
      if (route.source === route.cell) sums.localHits += count;
      else sums.globalHits += count;
    }
  }

  merge({ sums }: ServiceSums): void {
    for (const name of Object.keys(sums) as (keyof typeof sums)[]) this.sums[name] += sums[name];
  }

  figures(delays: Histogram): ServiceFigures {
    const { sums } = this;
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
      byteHitRate: ratio(sums.hitBytes, sums.bytes),
      firstTimeMisses: sums.firstTimeMisses,
      handovers: sums.handovers,
    };
  }
}
