import { InputError } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import type { Point } from '../../model/network.js';
import { option, warnAbout } from '../options.js';
import { IdKey } from '../spool/id-key.js';
import { Columns } from '../table/columns.js';
import type { Dates } from '../table/dates.js';
import { MOBILITY_ROLES } from '../table/column-names.js';
import { QuantityColumn } from '../table/numbers.js';
import { coordinateColumns, positionColumns, type PositionColumns } from '../table/positions.js';
import type { Row, Table } from '../table/row.js';
import { timeColumn, type TimeColumn } from '../table/times.js';
import { NO_POSITION, RecordType } from './records.js';
import type { MobilitySink } from './sink.js';
import { sumoRows } from './sumo.js';

type MobilityColumns = Columns<keyof typeof MOBILITY_ROLES>;

/** Whose rows a file holds if it has no user column. */
interface DefaultUser {
  readonly name: string;
  readonly isOnlyFile: boolean;
}

const FORM = 'time,user,cell or time,user,longitude,latitude';

/** Rows of cells or positions: at instants, over intervals, or the legs that `convert` writes. */
export async function readMobilityTable(
  table: Table,
  sink: MobilitySink,
  dates: Dates,
  defaultUser: DefaultUser,
): Promise<void> {
  const columns: MobilityColumns = new Columns(table, MOBILITY_ROLES, 'mobility');
  const timesIn = (column: number): TimeColumn =>
    timeColumn(table, column, () => columns.dateFor(column, 'date'), dates, sink.options);
  const isPositionGiven = (['x', 'latitude', 'position'] as const).some((role) =>
    columns.isGiven(role),
  );
  const positions = columns.has('cell') && !isPositionGiven ? undefined : positionColumns(columns);
  const cell = positions ? undefined : (columns.optional('cell') ?? columns.optional('position'));
  if (!positions && cell === undefined) throw columns.missing('the cell or the position', FORM);
  sink.expect(positions ? (positions.inDegrees ? 'degrees' : 'metres') : 'cells');

  const times = timesIn(columns.optional('start') ?? columns.required('time', FORM));
  const readEnd = endReader(columns, timesIn);
  const destinations = positions && destinationColumns(columns, positions);
  const untils = destinations && timesIn(columns.required('until', FORM));
  const leaves = columns.optional('leaves');
  const user = columns.optional('user');
  const [userKey, cellKey] = [new IdKey(), new IdKey()];
  if (user === undefined) userKey.setText(defaultUser.name);
  if (user === undefined && defaultUser.isOnlyFile && table.names) {
    warnAbout(
      table.input,
      `No column is named as the user, so all rows are one user's. If there is one, name it as the user in ${option('columns')}.`,
    );
  }
  const inMetres = (point: Point): Point =>
    positions?.inDegrees ? sink.projected(point.y, point.x) : point;
  let withoutFix = 0;
  const sumo = positions && user !== undefined ? sumoRows(columns, user, positions) : undefined;

  await columns.scan((row) => {
    const own = sumo?.read(row);
    if (sumo && !own) return;
    const time = times.read(row);
    if (own) userKey.setText(own.user);
    else if (user !== undefined) row.id(user, userKey, 'user');
    if (leaves !== undefined && /^(1|true|yes)$/i.test(row.text(leaves)))
      return sink.add(RecordType.leaves, time, userKey, NO_POSITION);
    const until = readEnd?.(row, time) ?? untils?.read(row) ?? time;
    if (until < time) throw new InputError('This ends before it starts.');
    if (!positions) {
      const position = { x: sink.cells.add(row.id(cell as number, cellKey, 'cell')), y: 0 };
      return sink.add(readEnd ? RecordType.stay : RecordType.leg, time, userKey, position, until);
    }
    const point = (own?.positions ?? positions).read(row);
    if (destinations)
      sink.add(
        RecordType.leg,
        time,
        userKey,
        inMetres(point),
        until,
        inMetres(destinations.read(row)),
      );
    else if (positions.inDegrees && point.x === 0 && point.y === 0) withoutFix++;
    else
      sink.add(readEnd ? RecordType.stay : RecordType.fix, time, userKey, inMetres(point), until);
  }, sumo?.columns);
  if (withoutFix > 0) {
    sink.rows += withoutFix;
    warnAbout(
      table.input,
      `Left out ${counted(withoutFix, 'row')} at latitude 0 and longitude 0, which receivers write when they have no fix.`,
    );
  }
}

/** Reads when a row's interval ends, if the rows are intervals. */
function endReader(
  columns: MobilityColumns,
  timesIn: (column: number) => TimeColumn,
): ((row: Row, start: number) => number) | undefined {
  const end = columns.optional('end');
  if (end !== undefined) {
    const ends = timesIn(end);
    return (row) => ends.read(row);
  }
  const isDurationMeant = columns.has('start') || columns.isGiven('duration');
  const duration = isDurationMeant ? columns.optional('duration') : undefined;
  if (duration === undefined) return undefined;
  const durations = new QuantityColumn(columns.table, duration, 'duration', 'duration');
  return (row, start) => start + durations.read(row);
}

function destinationColumns(
  columns: MobilityColumns,
  { inDegrees }: PositionColumns,
): PositionColumns | undefined {
  const [x, y] = inDegrees ? (['toLongitude', 'toLatitude'] as const) : (['toX', 'toY'] as const);
  if (!columns.has('until', x, y)) return undefined;
  return coordinateColumns(columns.table, columns.required(x), columns.required(y), inDegrees);
}
