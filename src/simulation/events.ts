import type { EstimatorChoice } from './epochs/estimator-choice.js';
import type { WindowFigures } from './metrics/collectors.js';

/** A request, once its delay is known. Times are seconds on the scenario's clock. */
export interface RequestEvent {
  /** When it was made. */
  readonly time: number;
  /** Null for an anonymous request. */
  readonly user: string | null;
  readonly content: string;
  /** Where the first lookup was, and whom it chose: a node's id or `origin`. */
  readonly cell: string;
  readonly source: string;
  readonly delay: number;
  readonly bytes: number;
  readonly handovers: number;
  /** Whether it waited for another request's fetch. */
  readonly joined: boolean;
  /** False if it was made during the warm-up. */
  readonly measured: boolean;
}

/** A user changed cell during a request. */
export interface HandoverEvent {
  readonly time: number;
  readonly user: string | null;
  readonly content: string;
  readonly from: string;
  readonly to: string;
  /** False if the request was made during the warm-up. */
  readonly measured: boolean;
}

/** An epoch that had something to learn from. */
export interface EpochEvent extends Partial<EstimatorChoice> {
  readonly time: number;
  /** The requests in the window that it learned from. */
  readonly requests: number;
  /** The copies that it set out to fetch, and their bytes. */
  readonly fills: number;
  readonly fillBytes: number;
  /** With a reserve, its share of the storage from now on. */
  readonly reserve?: number;
}

/** A window of the time series, once all the requests made in it are complete. */
export interface WindowEvent {
  readonly start: number;
  readonly end: number;
  readonly figures: WindowFigures;
}

/** Hears what happens in one run. An event is built only if its listener is there. */
export interface Observer {
  onRequest?(event: RequestEvent): void;
  onHandover?(event: HandoverEvent): void;
  onEpoch?(event: EpochEvent): void;
  onWindow?(event: WindowEvent): void;
  /** With the share of simulated time that has passed. */
  onProgress?(share: number): void;
}
