import type { Ids } from '../core/ids.js';
import type { Point } from '../model/network.js';

/**
 * Steps through mobility records in time order. A record holds until the user's next one.
 *
 * In a trace of cells it puts the user in `cell`. In a trace of positions the user is at (x, y) at
 * `time`, moves by (vx, vy) each second up to `until`, and then stands still.
 */
export interface MobilityCursor {
  /** Loads the next record into the fields; false after the last. */
  next(): boolean;
  /** Seconds on the trace's own clock. */
  readonly time: number;
  readonly user: number;
  /** Whether the user leaves the trace here, maybe to return. The fields below are then unset. */
  readonly leaves: boolean;
  readonly cell: number;
  /** Metres, and metres per second. */
  readonly x: number;
  readonly y: number;
  readonly vx: number;
  readonly vy: number;
  readonly until: number;
}

/** A checked mobility trace that can be read any number of times, also at once. */
export interface MobilityTrace {
  readonly kind: 'cells' | 'positions';
  /** The first and the last time that the file mentions. */
  readonly start: number;
  readonly end: number;
  /** Numbered by their first record in time order. */
  readonly users: Ids;
  readonly cells: Ids;
  /** The corners of the box around all positions. */
  readonly bounds?: readonly [Point, Point];
  open(): MobilityCursor;
}
