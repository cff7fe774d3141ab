import { sum } from '../../core/arrays.js';
import { Histogram } from '../../core/histogram.js';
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
      const outcome = outcomeOf(request);
      byNode[request.firstRoute.cell].add(request, outcome);
      byWindow[request.window].add(request, outcome);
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

/** How a request was served; 0 is any other miss. */
const [FIRST_TIME_MISS, GLOBAL_HIT, LOCAL_HIT, OUTCOMES] = [1, 2, 3, 4];

/** Arithmetic, because the processor cannot predict a branch on hit or miss. */
function outcomeOf({ firstRoute: { source, cell }, isFirstForContent }: CompleteRequest): number {
  const hit = +(source !== ORIGIN);
  return 2 * hit + +(source === cell) + (+isFirstForContent & ~hit);
}

class ServiceSums {
  readonly delays = new Histogram();
  /** The requests by outcome, and then their bytes. */
  private readonly sums = new Float64Array(2 * OUTCOMES);
  private handovers = 0;

  add({ delay, bytes, handovers }: CompleteRequest, outcome: number): void {
    this.delays.add(delay);
    this.sums[outcome]++;
    this.sums[OUTCOMES + outcome] += bytes;
    this.handovers += handovers;
  }

  merge(other: ServiceSums): void {
    this.delays.merge(other.delays);
    other.sums.forEach((value, at) => (this.sums[at] += value));
    this.handovers += other.handovers;
  }

  figures(): ServiceFigures {
    const { sums: counts, delays } = this;
    const bytes = counts.subarray(OUTCOMES);
    const requests = delays.count;
    return {
      requests,
      meanDelay: delays.mean(),
      p50Delay: delays.quantile(0.5),
      p95Delay: delays.quantile(0.95),
      p99Delay: delays.quantile(0.99),
      localHitRate: ratio(counts[LOCAL_HIT], requests),
      globalHitRate: ratio(counts[GLOBAL_HIT], requests),
      hitRate: ratio(counts[LOCAL_HIT] + counts[GLOBAL_HIT], requests),
      byteHitRate: ratio(bytes[LOCAL_HIT] + bytes[GLOBAL_HIT], sum(bytes)),
      firstTimeMisses: counts[FIRST_TIME_MISS],
      handovers: this.handovers,
    };
  }
}
