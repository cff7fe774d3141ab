import { NONE } from '../../core/ids.js';
import { Columns, findColumn } from '../table/columns.js';
import type { Dates } from '../table/dates.js';
import { REQUEST_ROLES } from '../table/column-names.js';
import { QuantityColumn } from '../table/numbers.js';
import type { Row, Table } from '../table/row.js';
import { timeColumn } from '../table/times.js';
import { IdKey } from '../spool/id-key.js';
import type { RequestSink } from './sink.js';

const EXAMPLE = 'time=1,content=2,size=3';

export function readRequestTable(table: Table, sink: RequestSink, dates: Dates): Promise<void> {
  const { options } = sink;
  const { file, context } = table.input;
  const columns = new Columns(table, REQUEST_ROLES, 'requests');
  const timeAt = columns.optional('time');
  const content = columns.required('content', EXAMPLE);
  const [sizeAt, user, cell] = (['size', 'user', 'cell'] as const).map((role) =>
    columns.optional(role),
  );
  if (timeAt === undefined) {
    context.found?.({ times: 'none' });
    if (options.rate === undefined)
      throw columns.missing(
        'the time',
        `${EXAMPLE}. If the file has no times, set \`rate\` (--rate) to the requests per second`,
      );
  }
  sink.expect({
    file,
    hasUsersOrCells: user !== undefined || cell !== undefined,
    hasTimes: timeAt !== undefined,
  });
  const times =
    timeAt === undefined
      ? { read: () => sink.nextTimeAtRate() }
      : timeColumn(table, timeAt, () => columns.optional('date'), dates, options);
  const sizes =
    sizeAt === undefined ? undefined : new QuantityColumn(table, sizeAt, 'size', 'size');
  const conditions = Object.entries(options.where ?? {}).map(([name, values]) => ({
    column: findColumn(table, name),
    values: new Set([values].flat().map(String)),
  }));
  const isWanted = (row: Row): boolean =>
    conditions.every(({ column, values }) => values.has(row.text(column)));
  const has = (row: Row, column?: number): column is number =>
    column !== undefined && !row.isEmpty(column);
  const key = new IdKey();

  const visit = (row: Row): void => {
    if (conditions.length > 0 && !isWanted(row)) return sink.countFiltered();
    const size = sizes && has(row, sizeAt) ? sizes.read(row) : NONE;
    row.id(content, sink.content, 'content');
    const time = times.read(row);
    if (!sink.keeps(time)) return;
    // The cell is the last thing that can fail, so a bad row adds no id.
    const cellIndex = has(row, cell) ? sink.cells.add(row.id(cell, key, 'cell')) : NONE;
    const userIndex = has(row, user) ? sink.users.add(row.id(user, key, 'user')) : NONE;
    sink.add(time, size, userIndex, cellIndex);
  };
  return columns.scan(
    visit,
    conditions.map(({ column }) => column),
  );
}
