import type { Ids } from '../core/ids.js';

/** Steps through requests in time order; equal times keep their order in the file. */
export interface RequestCursor {
  /** Loads the next request into the fields; false after the last. */
  next(): boolean;
  /** Seconds on the trace's own clock. */
  readonly time: number;
  readonly content: number;
  /** NONE where the row has none. */
  readonly user: number;
  /** NONE where the row has none. */
  readonly cell: number;
  /** Whole bytes, maybe 0; NONE where the row has none. */
  readonly size: number;
}

/**
 * A checked request trace that can be read any number of times, also at once. Contents and users
 * are numbered by their first request in time order, so no index tells anything about the future.
 */
export interface RequestTrace {
  readonly records: number;
  /** The times of the first and the last request. */
  readonly start: number;
  readonly end: number;
  readonly contents: Ids;
  /** Per content, the first positive size in time order; 0 if all are 0; NONE if none is given. */
  readonly firstSizes: Float64Array;
  readonly users: Ids;
  readonly cells: Ids;
  open(): RequestCursor;
}
