import { InputError, quote } from '../../core/errors.js';
import { NONE } from '../../core/ids.js';
import { formatFixed } from '../../core/units.js';
import { doubtOfSingleRequests, PLACEHOLDER } from '../checks/columns.js';
import { LIMITS } from '../limits.js';
import { option, remark } from '../options.js';
import { IdKey } from '../spool/id-key.js';
import { REQUEST_ROLES } from '../table/column-names.js';
import { Columns } from '../table/columns.js';
import type { Dates } from '../table/dates.js';
import { NumberColumn, QuantityColumn } from '../table/numbers.js';
import { mostly, sampleOf, valueTest, type Row, type Table } from '../table/row.js';
import { timeColumn } from '../table/times.js';
import { RowFilter } from './row-filter.js';
import type { RequestSink } from './sink.js';

type RequestColumns = Columns<keyof typeof REQUEST_ROLES>;

const FORM = 'time,content,size';

export async function readRequestTable(
  table: Table,
  sink: RequestSink,
  dates: Dates,
): Promise<void> {
  const { options } = sink;
  const { file, context } = table.input;
  const columns: RequestColumns = new Columns(table, REQUEST_ROLES, 'requests');
  const { layout, contentParts } = columns;
  const timeAt = columns.optional('time');
  const content = columns.optional('content');
  if (content === undefined) {
    const otherwise = ` If each whole line is an id, set ${option('delimiter')} to none.`;
    throw columns.missing('the content', FORM, table.names ? '' : otherwise);
  }
  const [sizeAt, user, cell, countAt] = (['size', 'user', 'cell', 'count'] as const).map((role) =>
    columns.optional(role),
  );
  if (timeAt === undefined) {
    context.found?.({ times: 'none' });
    const otherwise = ` If the file has no times, set ${option('rate')} to the requests per second.`;
    if (options.rate === undefined && !context.isInspection)
      throw columns.missing('the time', 'time', otherwise);
  }
  sink.expect({
    file,
    hasUsersOrCells: user !== undefined || cell !== undefined,
    hasTimes: timeAt !== undefined,
  });
  const times =
    timeAt === undefined
      ? { read: () => sink.nextTimeAtRate() }
      : timeColumn(
          table,
          timeAt,
          () => columns.dateFor(timeAt, 'date'),
          dates,
          options,
          layout?.timeUnit,
        );
  const byteRange = columns.isGiven('size') ? undefined : layout?.byteRange?.map((at) => at - 1);
  const sizes = sizeAt === undefined ? undefined : sizeReader(columns, sizeAt, byteRange);
  const isAnonymous = user === undefined ? undefined : placeholderTest(columns, user);
  const filter = new RowFilter(table, layout, content, options.where);
  const has = (row: Row, column?: number): column is number =>
    column !== undefined && !row.isEmpty(column);
  const key = new IdKey();

  const add = (row: Row): void => {
    const size = sizes && has(row, sizeAt) ? sizes.read(row) : NONE;
    if (contentParts) sink.content.setText(joined(row, contentParts, layout?.joiner));
    else row.id(content, sink.content, 'content');
    const time = times.read(row);
    if (!sink.keeps(time)) return;
    // The cell is the last thing that can fail, so a bad row adds no id.
    const cellIndex = has(row, cell) ? sink.cells.add(row.id(cell, key, 'cell')) : NONE;
    const userIndex =
      has(row, user) && !isAnonymous?.(row) ? sink.users.add(row.id(user, key, 'user')) : NONE;
    sink.add(time, size, userIndex, cellIndex);
  };
  if (countAt === undefined && !columns.isGiven('count'))
    remark(table.input, doubtOfSingleRequests(table));
  const counts = countAt === undefined ? undefined : new NumberColumn(table, countAt, 'count');
  const addKept = (row: Row): void => {
    if (!filter.keeps(row)) return sink.countFiltered();
    for (let left = counts ? countIn(row, counts) : 1; left > 0; left--) add(row);
  };
  await columns.scan(filter.columns.length === 0 && !counts ? add : addKept, [
    ...filter.columns,
    ...(byteRange ?? []),
  ]);
  filter.report();
}

function joined(row: Row, parts: readonly number[], joiner = ':'): string {
  const texts = parts.map((column) => row.text(column));
  while (texts.at(-1) === '') texts.pop();
  if (texts.length === 0) throw new InputError('The content is missing.');
  return texts.join(joiner);
}

function countIn(row: Row, counts: NumberColumn): number {
  const count = counts.read(row);
  if (Number.isInteger(count) && count >= 0 && count <= LIMITS.count) return count;
  throw new InputError(
    `The count ${quote(row.text(counts.column))} is not a whole number from 0 to ${formatFixed(LIMITS.count)}.`,
  );
}

/** Only in a log, or where most rows have one, is a placeholder such as `-` taken for no value. */
function placeholderTest(
  { table, layout }: RequestColumns,
  column: number,
): ((row: Row) => boolean) | undefined {
  const isPlaceholder = (text: string): boolean => PLACEHOLDER.test(text);
  if (!layout?.isLog && !mostly(sampleOf(table, column), isPlaceholder)) return undefined;
  const test = valueTest(column, isPlaceholder);
  return (row) => row.ends[column] - row.starts[column] <= 'null'.length && test(row);
}

/** Reads the bytes that a request transfers, or NONE. */
function sizeReader(
  columns: RequestColumns,
  column: number,
  byteRange?: readonly number[],
): { read(row: Row): number } {
  const { table, layout } = columns;
  const sizes = new QuantityColumn(table, column, 'size', 'size');
  if (byteRange) {
    const [first, last] = byteRange.map((at) => new NumberColumn(table, at, 'offset'));
    return {
      read(row) {
        const [whole, part] = [sizes.read(row), last.readOrNaN(row) - first.readOrNaN(row) + 1];
        return part >= 0 ? Math.min(part, whole) : whole;
      },
    };
  }
  const isUnknown = layout?.unknownSize
    ? (row: Row): boolean => row.integers[column] < 0 && row.text(column) === layout.unknownSize
    : placeholderTest(columns, column);
  return isUnknown ? { read: (row) => (isUnknown(row) ? NONE : sizes.read(row)) } : sizes;
}
