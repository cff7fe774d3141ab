import type { Point } from '../../model/network.js';
import { onEarth } from '../geo.js';
import type { MobilityTraceOptions, ReadContext } from '../options.js';
import type { IdKey } from '../spool/id-key.js';
import { CellTable, IdTable } from '../spool/id-table.js';
import { Spool } from '../spool/spool.js';
import { FileError } from '../text/bad-rows.js';
import type { Input } from '../text/input.js';

export type MobilityReader = (input: Input, sink: MobilitySink) => Promise<void>;

/** A record's fields after its time. In a trace of cells, X and TO_X hold the cell. */
export const [USER, TYPE, X, Y, UNTIL, TO_X, TO_Y, WIDTH] = [1, 2, 3, 4, 5, 6, 7, 8];

/** What a record says. A finished trace has only the first two. */
export const Type = {
  /** The user is at the place, and goes from there to (TO_X, TO_Y) by UNTIL. */
  leg: 0,
  leaves: 1,
  /** The user is seen here, and heads for their next fix unless that is too far off in time. */
  fix: 2,
  /** A fix in a trace that never loses its users. */
  waypoint: 3,
  /** The user is at the place up to UNTIL, and their stays may overlap. */
  stay: 4,
  /** A stay ends: the user leaves, unless the next one starts soon. */
  end: 5,
} as const;
export type Type = (typeof Type)[keyof typeof Type];

/** What a trace's places are. Degrees stay degrees only where there is no network. */
export type Places = 'cells' | 'metres' | 'degrees';

/** Takes the records of one or more mobility files, in any order. */
export class MobilitySink {
  readonly spool = new Spool(WIDTH);
  readonly users = new IdTable();
  readonly cells: CellTable;
  places?: Places;
  /** What the files count as their records: rows, moves or waypoints. */
  rows = 0;
  hasStays = false;

  constructor(
    readonly options: MobilityTraceOptions,
    private readonly context: ReadContext,
  ) {
    this.cells = new CellTable(context.cells);
  }

  /** Comes before a file's records. */
  expect(places: Places): void {
    if (places !== (this.places ??= places)) {
      throw new FileError(
        `This file gives places as ${places}, but the one before as ${this.places}. The files of one trace must agree.`,
      );
    }
    if (places === 'degrees' && this.context.cells && !this.context.project) {
      throw new FileError(
        "The trace has latitudes and longitudes, but the topology's nodes have none. Use a site list, or give each node `position: {latitude, longitude}`.",
      );
    }
  }

  /** A place in degrees, in the network's metres if there is a network. */
  projected(latitude: number, longitude: number): Point {
    onEarth(latitude, longitude);
    return this.context.project?.(latitude, longitude) ?? { x: longitude, y: latitude };
  }

  /** Adds what the file counts as one record. */
  add(type: Type, time: number, user: IdKey, place: Point, until = time, to = place): void {
    this.rows++;
    this.hasStays ||= type === Type.stay;
    writeRecord(this.spool, type, time, this.users.add(user), place, until, to);
  }
}

export function writeRecord(
  spool: Spool,
  type: Type,
  time: number,
  user: number,
  place: Point,
  until = time,
  to = place,
): void {
  const at = spool.append(time);
  const { data } = spool;
  data[at + USER] = user;
  data[at + TYPE] = type;
  data[at + X] = place.x;
  data[at + Y] = place.y;
  data[at + UNTIL] = until;
  data[at + TO_X] = to.x;
  data[at + TO_Y] = to.y;
}

/** The place in a record that needs none. */
export const NOWHERE: Point = { x: 0, y: 0 };

export const placeOf = (data: Float64Array, at: number): Point => ({
  x: data[at + X],
  y: data[at + Y],
});
export const goalOf = (data: Float64Array, at: number): Point => ({
  x: data[at + TO_X],
  y: data[at + TO_Y],
});

/** Where the leg that starts at `data[at]` has taken its user by `time`. */
export function placeOnLeg(data: Float64Array, at: number, time: number): Point {
  const [from, to] = [placeOf(data, at), goalOf(data, at)];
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

  keep(source: Float64Array, from: number): void {
    const at = source[from + USER] * WIDTH;
    for (let field = 0; field < WIDTH; field++) this.data[at + field] = source[from + field];
  }
}
