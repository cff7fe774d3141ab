import type { Warning } from '../../core/warnings.js';
import type { Route } from '../../model/routes.js';
import type { Experiment } from '../experiment.js';
import type { CompleteRequest } from '../requests/request.js';
import type { RunState } from '../run-state.js';

/**
 * Names to values. Delays are seconds, rates and utilisations are shares from 0 to 1, and a figure
 * is null where there is nothing to average.
 */
export type Figures = object;

/** What a collector has found. Each part is merged with the same part of the other collectors. */
export interface Findings {
  readonly overall?: Figures;
  /** By node, and by channel. */
  readonly nodes?: readonly Figures[];
  readonly links?: readonly Figures[];
  readonly delayQuantiles?: readonly (number | null)[];
  /** By the number of links crossed, from 0. Rows that are missing count as 0. */
  readonly hitsByHops?: readonly number[];
  /** By ring, from the innermost. */
  readonly rings?: readonly Figures[];
  readonly warnings?: readonly Warning[];
}

/** Lookups that have put their requests' remaining bytes on one route. */
export interface Lookups {
  readonly route: Route;
  readonly count: number;
  /** The sums of those bytes and of their squares. */
  readonly bytes: number;
  readonly squares: number;
  /** False after a transfer was cut off. */
  readonly areFirst: boolean;
}

/** Complete requests that were made in one window and first took one route, with their sums. */
export interface RequestGroup {
  readonly route: Route;
  readonly window: number;
  readonly count: number;
  readonly bytes: number;
  readonly delay: number;
  /** Those for a content that nobody had requested before. */
  readonly firstTimeRequests: number;
  /** A request that is not plain, or that outlasts its window, is a group by itself. It is then reused. */
  readonly single: CompleteRequest | undefined;
}

/** Owns some figures. It hears only what is measured: nothing of the warm-up or its requests. */
export interface Collector {
  onLookups?(lookups: Lookups): void;
  /** A channel no longer has to carry these bytes of an earlier lookup; if negative, it now has to. */
  onCancel?(channel: number, bytes: number): void;
  /** Every request is in one group, which comes before its window's figures are asked for. */
  onGroup?(group: RequestGroup): void;
  /** For what sums cannot tell. It slows every request down, and the object is then reused. */
  onComplete?(request: CompleteRequest): void;
  onMove?(): void;
  onFill?(bytes: number): void;
  /** When measuring begins, and at the end of each window. */
  onBoundary?(time: number): void;
  /** A window's figures, asked for once it is over and its requests are complete. */
  window?(index: number): Figures;
  /** After the last boundary. */
  finish(): Findings;
}

export type CollectorClass = new (state: RunState, experiment: Experiment) => Collector;
