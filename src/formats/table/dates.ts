import { InputError, quote, type InputLocation } from '../../core/errors.js';
import { DAY, HOUR, MINUTE } from '../../core/units.js';
import { TimeZone } from '../../core/time-zone.js';
import { isStream } from '../files.js';
import { option, type ReadContext, type TraceOptions } from '../options.js';
import { FileError } from '../text/bad-rows.js';

type DateOrder = NonNullable<TraceOptions['dateOrder']>;

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );

const TIME_AND_OFFSET = String.raw`(\d+):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]m)?\s*(z|utc|gmt)?\s*(?:([+-])(\d\d?):?(\d\d)?)?`;
const DATE = new RegExp(
  String.raw`^(?:[a-z]{3,9},? (?=\d\d?[ -][a-z]|[a-z]))?(\d{1,4}|[a-z]{3,9})([-/. ]) ?(\d\d?|[a-z]{3,9})[-/.,]? ?(?<=\D)(\d{1,4})(?:(?:[t:_]|,? +)${TIME_AND_OFFSET})?$`,
  'i',
);
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[T ]?(\d\d):?(\d\d):?(\d\d(?:\.\d+)?)?(Z)?)?$/;
const TIME_OF_DAY = /^(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*([ap]m)?$/i;

export const looksLikeDate = (text: string): boolean => DATE.test(text);
export const looksLikeCompactDate = (text: string): boolean => COMPACT.test(text);
export const looksLikeTimeOfDay = (text: string): boolean => TIME_OF_DAY.test(text);

/** In an option or a key, digits alone are seconds and no date. */
export const isDateOrTimeOfDay = (text: string): boolean =>
  looksLikeDate(text) ||
  looksLikeTimeOfDay(text) ||
  (looksLikeCompactDate(text) && /\D/.test(text.replace('.', '')));

/** Seconds since midnight, or NaN. Hours may pass 24, as in a timetable. */
export function timeOfDay(text: string): number {
  const match = TIME_OF_DAY.exec(text);
  return match ? secondsOfDay(match[1], match[2], match[3], match[4]) : NaN;
}

function secondsOfDay(hours = '0', minutes = '0', seconds = '0', half?: string): number {
  const second = Number(seconds.replace(',', '.'));
  if (+minutes > 59 || second >= 61 || (half && +hours > 12)) return NaN;
  const hour = half ? (+hours % 12) + (/p/i.test(half) ? 12 : 0) : +hours;
  return hour * HOUR + +minutes * MINUTE + second;
}

function monthOf(text: string): number {
  if (text <= '99') return +text;
  const start = text.toLowerCase();
  return 1 + MONTHS.findIndex((month) => month.startsWith(start));
}

/** Unix seconds at the start of a day in UTC, or NaN if there is no such day. */
function midnight(year: string, month: number, day: number): number {
  const fullYear =
    year.length === 4 ? +year : year.length === 2 ? +year + (+year < 69 ? 2000 : 1900) : NaN;
  const time = Date.UTC(fullYear, month - 1, day);
  const exists =
    fullYear >= 1000 &&
    month >= 1 &&
    month <= 12 &&
    day >= 1 &&
    time < Date.UTC(fullYear, month, 1);
  return exists ? time / 1000 : NaN;
}

const NOWHERE = (): InputLocation => ({});

/** Thrown when a date proves that those before it were read the wrong way round. */
class MonthComesFirst extends Error {}

/** Reads the dates of one trace into Unix seconds. */
export class Dates {
  /** The first date that was taken as day first with no proof yet. */
  firstAmbiguous?: { readonly text: string; readonly place: InputLocation };
  private readonly zone?: TimeZone;
  /** By day, the zone's offset; NaN around a change of the clocks. */
  private readonly offsets = new Map<number, number>();

  constructor(
    zone: TimeZone | string | undefined,
    private order?: DateOrder,
    private readonly isOrderGiven = order !== undefined,
  ) {
    if (typeof zone !== 'string') {
      this.zone = zone;
      return;
    }
    try {
      this.zone = new TimeZone(zone);
    } catch {
      throw new InputError(
        `${quote(zone)} is not a time zone. Use an IANA name such as Europe/Rome.`,
        { key: 'zone' },
      );
    }
  }

  /** NaN if `text` is no date. */
  read(text: string, place: () => InputLocation = NOWHERE): number {
    const match = DATE.exec(text);
    if (!match) return this.readCompact(text);
    const [, first, separator, second, third, hours = '0', minutes, seconds, half, utc, sign] =
      match;
    const sinceMidnight = +hours > 24 ? NaN : secondsOfDay(hours, minutes, seconds, half);
    let day: number;
    if (first.length === 4 && first <= '9999') day = midnight(first, monthOf(second), +third);
    else if (first > '9999') day = midnight(third, monthOf(first), +second);
    else if (second > '99') day = midnight(third, monthOf(second), +first);
    else day = this.numericDay(+first, +second, third, separator, text, place);
    if (!sign) return utc ? day + sinceMidnight : this.fromWallTime(day + sinceMidnight);
    return day + sinceMidnight - (sign === '-' ? -1 : 1) * secondsOfDay(match[11], match[12]);
  }

  /** A time without a date lies on the clock's first day. NaN if `text` is none. */
  readTimeOfDay(text: string): number {
    return this.fromWallTime(timeOfDay(text));
  }

  /** The value of an option or a key. NaN if it is no time; undefined if it may be two dates. */
  readSetting(text: string): number | undefined {
    if (looksLikeTimeOfDay(text)) return this.readTimeOfDay(text);
    try {
      const time = this.read(text);
      return this.firstAmbiguous ? undefined : time;
    } catch (error) {
      if (error instanceof FileError) return undefined;
      throw error;
    }
  }

  private readCompact(text: string): number {
    const [, year = '', month, day, hours, minutes, seconds, utc] = COMPACT.exec(text) ?? [];
    const time =
      +hours > 24 ? NaN : midnight(year, +month, +day) + secondsOfDay(hours, minutes, seconds);
    return utc ? time : this.fromWallTime(time);
  }

  private numericDay(
    a: number,
    b: number,
    year: string,
    separator: string,
    text: string,
    place: () => InputLocation,
  ): number {
    const [dayFirst, monthFirst] = [midnight(year, b, a), midnight(year, a, b)];
    if (Number.isNaN(dayFirst) && Number.isNaN(monthFirst)) return NaN;
    if (year.length === 2 && !this.isOrderGiven)
      throw ambiguous(text, 'may start with the day, the month or the year');
    if (this.order === undefined && a !== b) {
      if (Number.isNaN(dayFirst)) {
        if (this.firstAmbiguous) throw new MonthComesFirst();
        this.order = 'mdy';
      } else if (Number.isNaN(monthFirst)) {
        this.order = 'dmy';
        this.firstAmbiguous = undefined;
      } else if (separator !== '.') {
        // No country writes the month first with points.
        this.firstAmbiguous ??= { text, place: place() };
      }
    }
    return this.order === 'mdy' ? monthFirst : dayFirst;
  }

  private fromWallTime(wallTime: number): number {
    const { zone, offsets } = this;
    if (!zone || Number.isNaN(wallTime)) return wallTime;
    const day = Math.floor(wallTime / DAY);
    let offset = offsets.get(day);
    if (offset === undefined) {
      const before = zone.offsetAt((day - 1) * DAY);
      offset = before === zone.offsetAt((day + 2) * DAY) ? before : NaN;
      offsets.set(day, offset);
    }
    return Number.isNaN(offset) ? zone.timeOf(wallTime) : wallTime - offset;
  }
}

function ambiguous(
  text: string,
  cause = 'may start with the day or the month, and no other date settles it',
  place?: InputLocation,
): FileError {
  return new FileError(
    `The date ${quote(text)} ${cause}. Set ${option('dateOrder')} to dmy or mdy, or write dates like 2024-01-31.`,
    place,
  );
}

/**
 * Runs `read` with the order of day and month that the files prove; rarely, it has to run twice.
 */
export async function withDates<T>(
  files: readonly string[],
  options: TraceOptions,
  context: ReadContext,
  read: (dates: Dates) => Promise<T>,
): Promise<T> {
  const dates = new Dates(context.zone, options.dateOrder);
  try {
    const result = await read(dates);
    if (!dates.firstAmbiguous) return result;
  } catch (error) {
    if (!(error instanceof MonthComesFirst)) throw error;
    if (!files.some(isStream)) return read(new Dates(context.zone, 'mdy', false));
  }
  throw ambiguous(dates.firstAmbiguous?.text ?? '', undefined, dates.firstAmbiguous?.place);
}
