// What the size of a trace's times says of their unit.
import { option, remark, type TimeUnit } from '../options.js';
import { Dates, looksLikeDate } from '../table/dates.js';
import { sampleOf, type Table } from '../table/row.js';
import { FileError } from '../text/bad-rows.js';

/** As seconds, a larger number lies beyond the year 5000, so it is in a finer unit. */
export const MAX_SECONDS = 1e11;
/** The years 1990 to 2100, in Unix seconds. */
export const isPlausible = (seconds: number): boolean => seconds > 6.3e8 && seconds < 4.1e9;

const UNIX_UNITS = [
  ['s', 1],
  ['ms', 1e3],
  ['us', 1e6],
  ['ns', 1e9],
] as const;
/** In Unix seconds: Windows counts its ticks from 1601, .NET from the year 1. */
const TICK_EPOCHS = [-11_644_473_600, -62_135_596_800];

const unixUnitOf = (value: number): (typeof UNIX_UNITS)[number] | undefined =>
  UNIX_UNITS.find(([, perSecond]) => isPlausible(value / perSecond));

export const isUnixTime = (value: number): boolean => unixUnitOf(value) !== undefined;

/** Good enough to compare times; NaN if `text` is none. */
export function roughSeconds(text: string): number {
  if (looksLikeDate(text)) return new Dates('UTC', 'mdy').read(text);
  const value = Number(text.replace(',', '.'));
  return value / (unixUnitOf(value)?.[1] ?? 1);
}

/** The unit of a column of numbers, and the Unix time of its 0. */
export function clockOf(
  table: Table,
  column: number,
  stated?: TimeUnit,
): { unit: TimeUnit; epoch: number } {
  const values = sampleOf(table, column).map((text) => parseFloat(text.replace(',', '.')));
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  const middle = sorted.at(sorted.length >> 1) ?? 0;
  const epoch = TICK_EPOCHS.find((start) => isPlausible(middle / 1e7 + start));
  const evident = epoch ? '100ns' : unixUnitOf(middle)?.[0];
  if (stated && stated !== evident && middle >= MAX_SECONDS && evident) {
    remark(
      table.input,
      `Times such as ${middle} are read in ${stated}, but only in ${evident} are they dates of our time. To read them so, set ${option('timeUnit')} to ${evident}.`,
    );
  }
  const unit = stated ?? (middle < MAX_SECONDS ? 's' : evident);
  if (!unit) {
    throw new FileError(
      `Times such as ${middle} are too large for seconds and are no Unix times. Set ${option('timeUnit')} to the unit that the file's documentation gives: ms, us, 100ns or ns.`,
    );
  }
  // Spreadsheets count days from 1900; these are the years 1990 to 2050.
  const mayBeDays = !stated && sorted[0] > 32_874 && sorted[sorted.length - 1] < 54_789;
  const isNamedSo = /date|day|stamp/i.test(table.names?.[column] ?? '');
  if (mayBeDays && (isNamedSo || !sorted.every(Number.isInteger))) {
    remark(
      table.input,
      `Times such as ${middle} are read as seconds. If they are a spreadsheet's serial dates, set ${option('timeUnit')} to d; if not, to s.`,
    );
  }
  return { unit, epoch: unit === '100ns' ? (epoch ?? 0) : 0 };
}
