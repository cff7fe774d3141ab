import type { Point } from '../../model/network.js';
import { checkedDegrees } from '../geo.js';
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

/** What a trace gives positions in. Degrees stay degrees only where there is no network. */
export type PositionUnits = 'cells' | 'metres' | 'degrees';

/** Takes the records of one or more mobility files, in any order. */
export class MobilitySink {
  readonly spool = new Spool(WIDTH);
  readonly users = new IdTable();
  readonly cells: CellTable;
  units?: PositionUnits;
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
  expect(units: PositionUnits): void {
    if (units !== (this.units ??= units)) {
      throw new FileError(
        `This file gives places as ${units}, but the one before as ${this.units}. The files of one trace must agree.`,
      );
    }
    if (units === 'degrees' && this.context.cells && !this.context.project) {
      throw new FileError(
        "The trace has latitudes and longitudes, but the topology's nodes have none. Use a site list, or give each node `position: {latitude, longitude}`.",
      );
    }
  }

  /** A position in degrees, in the network's metres if there is a network. */
  projected(latitude: number, longitude: number): Point {
    checkedDegrees(latitude, longitude);
    return this.context.project?.(latitude, longitude) ?? { x: longitude, y: latitude };
  }

  /**
   * For a format without columns: reads x and y as metres, or as degrees if the file says so or
   * `columns` makes one of them the longitude.
   */
  plane(inDegrees = false): (x: number, y: number) => Point {
    const { longitude = inDegrees ? 'x' : undefined } = this.options.columns ?? {};
    this.expect(longitude ? 'degrees' : 'metres');
    this.context.found?.({
      columns: longitude
        ? { longitude, latitude: longitude === 'y' ? 'x' : 'y' }
        : { x: 'x', y: 'y' },
    });
    if (!longitude) return (x, y) => ({ x, y });
    return longitude === 'y' ? (x, y) => this.projected(x, y) : (x, y) => this.projected(y, x);
  }

  /** Adds what the file counts as one record. */
  add(
    type: RecordType,
    time: number,
    user: IdKey,
    position: Point,
    until = time,
    to = position,
  ): void {
    this.rows++;
    this.hasStays ||= type === RecordType.stay;
    writeRecord(this.spool, type, time, this.users.add(user), position, until, to);
  }
}

/** In SUMO a person and a vehicle may share an id. The first to appear keeps it. */
export function sumoUsers(): (kind: 'vehicle' | 'person', id: string) => string {
  const isPerson = new Map<string, boolean>();
  return (kind, id) => {
    // A parser's strings are slices, which would keep all the file's text in memory.
    if (!isPerson.has(id)) isPerson.set(Buffer.from(id).toString(), kind === 'person');
    return isPerson.get(id) === (kind === 'person') ? id : `${kind}:${id}`;
  };
}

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
