import { sum } from '../core/arrays.js';
import { ratio } from '../core/statistics.js';
import { DemandBuilder, type Demand } from '../model/demand.js';
import { ORIGIN } from '../model/network.js';
import type { Route } from '../model/routes.js';
import type { TransferManager } from './transfer-manager.js';

export interface IntervalTotals {
  readonly requests: number;
  readonly meanDelay: number | null;
  readonly hitRate: number | null;
  readonly totalBackhaulBytes: number;
  /** Like a demand, but of the requests that each node served. */
  readonly hits: Demand;
}

/**
 * What a learning policy is told of its decisions. Unlike a collector it hears the warm-up, and it
 * counts a request when it completes, since its delay is not known before.
 */
export class IntervalMeter {
  private transfers?: TransferManager;
  private nodeCount = 0;
  private requests = 0;
  private totalDelay = 0;
  private hits?: DemandBuilder;
  private contentCount = 0;
  private backhaulBefore = 0;

  /** Until then, and in the static model, nothing happens. */
  start(nodeCount: number, transfers: TransferManager): void {
    this.nodeCount = nodeCount;
    this.transfers = transfers;
  }

  onComplete(content: number, { source }: Route, delay: number): void {
    this.requests++;
    this.totalDelay += delay;
    if (source === ORIGIN) return;
    this.hits ??= new DemandBuilder(this.nodeCount);
    this.hits.add(source, content, 1);
    this.contentCount = Math.max(this.contentCount, content + 1);
  }

  /** Ends an interval, and begins the next. */
  take(): IntervalTotals {
    const { requests, totalDelay, backhaulBefore } = this;
    const hits = this.hits?.build(this.contentCount) ?? NO_HITS;
    const backhaul = this.transfers ? sum(this.transfers.snapshot().backhaul) : 0;
    this.requests = this.totalDelay = this.contentCount = 0;
    this.hits = undefined;
    this.backhaulBefore = backhaul;
    return {
      requests,
      meanDelay: ratio(totalDelay, requests),
      hitRate: ratio(hits.total, requests),
      totalBackhaulBytes: Math.max(0, backhaul - backhaulBefore),
      hits,
    };
  }
}

const NO_HITS = new DemandBuilder(0).build(0);
