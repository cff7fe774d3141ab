import { InputError, quote } from '../../core/errors.js';
import { DAY, HOUR, MINUTE, unitRatio } from '../../core/units.js';
import { clockOf, isUnixTime, MAX_SECONDS } from '../checks/times.js';
import { option, remark, TIME_UNITS, type TimeUnit, type TraceOptions } from '../options.js';
import { looksLikeCompactDate, looksLikeDate, looksLikeTimeOfDay, type Dates } from './dates.js';
import { NumberColumn } from './numbers.js';
import { mostly, sampleOf, type Row, type Table } from './row.js';

/** A column of times, in seconds. */
export interface TimeColumn {
  read(row: Row): number;
}

const SECONDS: Record<TimeUnit, readonly [times: number, over: number]> = {
  ns: [1, 1e9],
  '100ns': [1, 1e7],
  us: [1, 1e6],
  ms: [1, 1e3],
  s: [1, 1],
  min: [MINUTE, 1],
  h: [HOUR, 1],
  d: [DAY, 1],
};

/** Divides where it can, so that 1234 ms is exactly the number that 1.234 s is. */
export function inSeconds(value: number, unit: TimeUnit = 's'): number {
  const [times, over] = SECONDS[unit];
  return (value * times) / over;
}

/**
 * @param dateColumn Holds the day, if `column` holds only times of day.
 * @param usualUnit That of the file's layout.
 */
export function timeColumn(
  table: Table,
  column: number,
  dateColumn: () => number | undefined,
  dates: Dates,
  options: TraceOptions,
  usualUnit?: TimeUnit,
): TimeColumn {
  const { file, context } = table.input;
  const sample = sampleOf(table, column);
  const isCompact = (text: string): boolean =>
    looksLikeCompactDate(text) &&
    (text.length >= 12 || /^da(te|y)$/i.test(table.names?.[column] ?? ''));
  const isTimeOfDay = mostly(sample, looksLikeTimeOfDay);
  const isDate = mostly(
    sample,
    (text) => looksLikeDate(text) || (!options.timeUnit && isCompact(text)),
  );
  if (!isTimeOfDay && !isDate) return numericTimes(table, column, options.timeUnit ?? usualUnit);

  context.found?.({ times: 'dates' });
  const day = isDate ? undefined : dateColumn();
  let [lastText, lastTime] = ['', NaN];
  return {
    read(row) {
      const text = day === undefined ? row.text(column) : `${row.text(day)} ${row.text(column)}`;
      if (text !== lastText) {
        lastTime =
          isDate || day !== undefined
            ? dates.read(text, () => ({ file, line: row.line }))
            : dates.readTimeOfDay(text);
        lastText = text;
      }
      if (Number.isNaN(lastTime) || row.isEmpty(column))
        throw unreadable(row.isEmpty(column) ? '' : text, sample[0]);
      return lastTime;
    },
  };
}

function unreadable(text: string, usual: string): InputError {
  if (text === '') return new InputError('The time is missing.');
  const like =
    text === usual
      ? 'such as 90.5, 1700000000 or 2024-01-31 18:30:00'
      : `like the column's ${quote(usual)}`;
  return new InputError(`${quote(text)} is not a valid time ${like}.`);
}

function numericTimes(table: Table, column: number, given?: TimeUnit): TimeColumn {
  const numbers = new NumberColumn(table, column, 'time');
  const sample = sampleOf(table, column);
  const { unit: written = '' } = numbers;
  const stated =
    given ?? TIME_UNITS.find((unit) => unit === written || unitRatio(written, unit) === 1);
  const { unit, epoch } = clockOf(table, column, stated);
  if (written && !stated && unit === 's' && !mostly(sample.map(parseFloat), isUnixTime)) {
    remark(
      table.input,
      `The header gives the time in ${quote(written)}, which jocad does not know, so it is read as seconds. Confirm or change that with ${option('timeUnit')}.`,
    );
  }
  table.input.context.found?.({ times: unit });
  const [times, over] = SECONDS[unit];
  // A unit that was detected from the size of the first times must suit the others too.
  const least = stated || unit === 's' ? -MAX_SECONDS : MAX_SECONDS / 1e3;
  return {
    read(row) {
      const seconds = (numbers.readOrNaN(row) * times) / over + epoch;
      if (seconds > least && seconds < MAX_SECONDS) return seconds;
      const text = row.text(column);
      if (Number.isNaN(seconds)) throw unreadable(text, sample.at(0) ?? text);
      throw new InputError(
        `The time ${quote(text)} is out of range in ${unit}, the column's unit; ${option('timeUnit')} sets another.`,
      );
    },
  };
}
