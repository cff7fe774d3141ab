import { NONE } from '../../core/ids.js';
import type { MobilityModel } from '../../mobility/itinerary.js';
import type { Motion } from '../../mobility/motion.js';
import type { RecordedMobility } from '../../mobility/trace-movement.js';
import type { MoveListener } from '../../mobility/user-locations.js';
import type { RunContext } from '../run-context.js';
import type { Locator } from './locator.js';

export type Mobility = ({ readonly model: MobilityModel } | RecordedMobility) & {
  /** Gives a run its own copy of a user's model. */
  readonly forRun?: (context: RunContext) => Promise<Mobility>;
};

/** One request as a user makes it. The record is reused, so a listener copies what it keeps. */
export class RequestRecord {
  time = NaN;
  /** For `userName`; NONE for an anonymous request. */
  user = NONE;
  /** The user whose moves the request follows, or NONE. */
  mover = NONE;
  cell = NONE;
  home = NONE;
  content = NONE;
  bytes = NaN;
  /** Where the user is, if the experiment has radio. */
  motion: Motion | undefined = undefined;
}

export interface ActivityListener {
  readonly onMove: MoveListener;
  onRequest(request: RequestRecord): void;
  /** With radio: a user who has a position may have turned, stopped or jumped. */
  onCourse?(mover: number): void;
  /** A guess at the next requests, for loading what they will look up. */
  prefetch?(cells: Int32Array, contents: Int32Array): void;
}

/**
 * What the users of one replication do. It knows nothing of caches or links, so every policy sees
 * the same moves and requests. At one instant the caller takes moves first.
 */
export interface Activity {
  /** Present if the experiment has radio. */
  readonly locator?: Locator;
  nextMoveTime(): number;
  /** May change with a move, when that changes the number of users. */
  nextRequestTime(): number;
  move(): void;
  request(): void;
  userName(user: number): string;
}

/** Plays every move and request before `until`. */
export function playUntil(activity: Activity, until: number): void {
  for (;;) {
    const moveTime = activity.nextMoveTime();
    const requestTime = activity.nextRequestTime();
    if (Math.min(moveTime, requestTime) >= until) return;
    if (moveTime <= requestTime) activity.move();
    else activity.request();
  }
}

/** Plays every request that is left, and the moves before them. None is made after `end`. */
export function playToEnd(activity: Activity, end: number): void {
  playUntil(activity, end + Math.max(1, Math.abs(end)) * 2 * Number.EPSILON);
}
