import { bucketOf, Histogram } from '../../core/histogram.js';
import { ratio } from '../../core/statistics.js';
import type { Warning } from '../../core/warnings.js';
import { ORIGIN } from '../../model/network.js';
import type { CompleteRequest } from '../requests/request.js';
import type { RunState } from '../run-state.js';
import type { Collector } from './collector.js';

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
  private readonly byWindow = [] as ServiceSums[];

  constructor({ network }: RunState) {
    this.byNode = network.nodes.map(() => new ServiceSums());
  }

  onBoundary(): void {
    this.byWindow.push(new ServiceSums());
  }

  onComplete(requests: readonly CompleteRequest[]): void {
    const { byNode, byWindow } = this;
    for (let at = 0; at < requests.length; at++) {
      const request = requests[at];
      const bucket = bucketOf(request.delay);
      byNode[request.firstRoute.cell].add(request, bucket);
      byWindow[request.window].add(request, bucket);
    }
  }

  window(index: number): ServiceFigures {
    return this.byWindow[index].figures();
  }

  finish(): {
    overall: ServiceFigures;
    nodes: ServiceFigures[];
    delayQuantiles: (number | null)[];
    warnings: Warning[];
  } {
    const total = new ServiceSums();
    for (const sums of this.byNode) total.merge(sums);
    const message = 'No request was made after the warm-up.';
    return {
      overall: total.figures(),
      nodes: this.byNode.map((sums) => sums.figures()),
      delayQuantiles: QUANTILE_SHARES.map((share) => total.delays.quantile(share)),
      warnings: total.delays.count === 0 ? [{ kind: 'no-requests', message }] : [],
    };
  }
}

/** Indexes in one array: with a thousand nodes, an object's boxed numbers each miss the cache. */
const DELAY = 0;
const BYTES = 1;
const LOCAL_HITS = 2;
const HITS = 3;
const MISSED_BYTES = 4;
const FIRST_TIME_MISSES = 5;
const HANDOVERS = 6;
const SUMS = 7;

class ServiceSums {
  readonly delays = new Histogram();
  private readonly sums = new Float64Array(SUMS);

  add(request: CompleteRequest, bucket: number): void {
    const { source, cell } = request.firstRoute;
    const { sums } = this;
    this.delays.add(request.delay, bucket);
    sums[DELAY] += request.delay;
    sums[BYTES] += request.bytes;
    sums[HANDOVERS] += request.handovers;
    // Arithmetic, because the processor cannot predict a branch on hit or miss.
    const miss = +(source === ORIGIN);
    sums[MISSED_BYTES] += miss * request.bytes;
    sums[FIRST_TIME_MISSES] += miss & +request.isFirstForContent;
    sums[LOCAL_HITS] += +(source === cell);
    sums[HITS] += 1 - miss;
  }

  merge(other: ServiceSums): void {
    this.delays.merge(other.delays);
    other.sums.forEach((value, at) => (this.sums[at] += value));
  }

  figures(): ServiceFigures {
    const { sums, delays } = this;
    const requests = delays.count;
    return {
      requests,
      meanDelay: ratio(sums[DELAY], requests),
      p50Delay: delays.quantile(0.5),
      p95Delay: delays.quantile(0.95),
      p99Delay: delays.quantile(0.99),
      localHitRate: ratio(sums[LOCAL_HITS], requests),
      globalHitRate: ratio(sums[HITS] - sums[LOCAL_HITS], requests),
      hitRate: ratio(sums[HITS], requests),
      byteHitRate: ratio(sums[BYTES] - sums[MISSED_BYTES], sums[BYTES]),
      firstTimeMisses: sums[FIRST_TIME_MISSES],
      handovers: sums[HANDOVERS],
    };
  }
}
