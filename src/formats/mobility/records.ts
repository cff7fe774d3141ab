import type { Point } from '../../model/network.js';
import type { Spool } from '../spool/spool.js';

/** A record's fields after its time. In a trace of cells, X and TO_X hold the cell. */
export const [USER, TYPE, X, Y, UNTIL, TO_X, TO_Y, WIDTH] = [1, 2, 3, 4, 5, 6, 7, 8];

/** What a record says. A finished trace has only the first two. */
export const RecordType = {
  /** The user is at (X, Y), and goes from there to (TO_X, TO_Y) by UNTIL. */
  leg: 0,
  leaves: 1,
  /** A position fix: the user heads for their next one, unless that is too far off in time. */
  fix: 2,
  /** A fix in a format whose users never leave, however long the gap. */
  waypoint: 3,
  /** The user is at (X, Y) up to UNTIL. A user's stays may overlap. */
  stay: 4,
  /** A stay ends: the user leaves, unless the next one starts soon. */
  end: 5,
} as const;
export type RecordType = (typeof RecordType)[keyof typeof RecordType];

export function writeRecord(
  spool: Spool,
  type: RecordType,
  time: number,
  user: number,
  position: Point,
  until = time,
  to = position,
): void {
  const at = spool.append(time);
  const { data } = spool;
  data[at + USER] = user;
  data[at + TYPE] = type;
  data[at + X] = position.x;
  data[at + Y] = position.y;
  data[at + UNTIL] = until;
  data[at + TO_X] = to.x;
  data[at + TO_Y] = to.y;
}

/** For a record that needs none. */
export const NO_POSITION: Point = { x: 0, y: 0 };

export const positionOf = (data: Float64Array, at: number): Point => ({
  x: data[at + X],
  y: data[at + Y],
});
export const destinationOf = (data: Float64Array, at: number): Point => ({
  x: data[at + TO_X],
  y: data[at + TO_Y],
});

/** Where the leg that starts at `data[at]` has taken its user by `time`. */
export function positionOnLeg(data: Float64Array, at: number, time: number): Point {
  const [from, to] = [positionOf(data, at), destinationOf(data, at)];
  if (time >= data[at + UNTIL]) return to;
  const share = (time - data[at]) / (data[at + UNTIL] - data[at]);
  return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
}

/** One record for each user; a user without one has NaN for its time. */
export class RecordPerUser {
  readonly data: Float64Array;

  constructor(users: number) {
    this.data = new Float64Array(users * WIDTH).fill(NaN);
  }

  set(source: Float64Array, from: number): void {
    const at = source[from + USER] * WIDTH;
    for (let field = 0; field < WIDTH; field++) this.data[at + field] = source[from + field];
  }
}
