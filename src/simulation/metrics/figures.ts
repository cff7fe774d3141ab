/*
 * The figures of one replication. Delays are seconds; rates and utilisations are shares from 0 to
 * 1. A figure is null where there is nothing to average.
 */

/** Of the requests made in a stretch of time or in a cell. */
export interface ServiceFigures {
  readonly requests: number;
  readonly meanDelay: number | null;
  readonly p50Delay: number | null;
  readonly p95Delay: number | null;
  readonly p99Delay: number | null;
  readonly localHitRate: number | null;
  readonly globalHitRate: number | null;
  readonly hitRate: number | null;
  readonly byteHitRate: number | null;
  /** Misses for a content that nobody had requested before. */
  readonly firstTimeMisses: number;
  readonly handovers: number;
}

/** Of the requests that did not simply run from a lookup to their last byte. */
export interface DisturbanceFigures {
  /** Requests that waited for another's fetch. */
  readonly joinedRequests: number;
  /** Requests with a transfer cut off, by a handover or by an outage. */
  readonly interruptedRequests: number;
  /** Requests with a transfer cut off by an outage. */
  readonly reroutedRequests: number;
  /** Requests that had no open route for a while. */
  readonly waitingRequests: number;
  /** Bytes that crossed a hop and were thrown away, counted once for each hop. */
  readonly wastedBytes: number;
  readonly meanDelayWithHandover: number | null;
  readonly meanDelayWithoutHandover: number | null;
}

export interface BackhaulFigures {
  /** For requests. */
  readonly backhaulBytes: number;
  /** For epochs. */
  readonly fillBackhaulBytes: number;
  /** Of both together. */
  readonly backhaulUtilisation: number | null;
}

export interface OverallFigures extends ServiceFigures, DisturbanceFigures, BackhaulFigures {
  /** In the busiest window. */
  readonly peakBackhaulUtilisation: number | null;
  /** The length of the windows among which peaks are taken. */
  readonly peakWindow: number;
  readonly requestedBytes: number;
  /** The requested bytes of the misses, whatever then crossed the backhaul. */
  readonly missedBytes: number;
  /** Brought to nodes by epochs, from any source. */
  readonly fillBytes: number;
  /** Changes of cell, during a request or not. */
  readonly moves: number;
}

export interface NodeFigures extends ServiceFigures {
  readonly backhaulBytes: number;
}

export interface WindowFigures extends ServiceFigures, BackhaulFigures {}

/** Of one channel. The shares are of its capacity, and null where that is unlimited. */
export interface LinkFigures {
  readonly bytes: number;
  readonly utilisation: number | null;
  readonly peakUtilisation: number | null;
  /** What requests needed of it, repeats included, over the time in which they were made. */
  readonly offeredLoad: number | null;
}
