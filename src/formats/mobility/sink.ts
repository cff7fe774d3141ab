import type { Point } from '../../model/network.js';
import { checkedDegrees } from '../geo.js';
import type { MobilityTraceOptions, ReadContext } from '../options.js';
import type { IdKey } from '../spool/id-key.js';
import { CellTable, IdTable } from '../spool/id-table.js';
import { Spool } from '../spool/spool.js';
import { FileError } from '../text/bad-rows.js';
import type { Input } from '../text/input.js';
import { RecordType, WIDTH, writeRecord } from './records.js';

export type MobilityReader = (input: Input, sink: MobilitySink) => Promise<void>;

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
