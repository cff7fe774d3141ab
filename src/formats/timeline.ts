import { InputError, quote } from '../core/errors.js';
import { parseQuantity } from '../core/units.js';
import { option, type ReadContext, type TraceOptions } from './options.js';
import { Dates, isDateOrTimeOfDay } from './table/dates.js';

/** The part of a trace that is kept, and how its times change. */
export class Timeline {
  readonly from: number;
  readonly to: number;
  private readonly scale: number;
  private readonly shift: number;

  constructor(options: TraceOptions, { zone }: ReadContext) {
    const dates = new Dates(zone, options.dateOrder);
    this.from = parseTime(options.from ?? -Infinity, 'from', dates);
    this.to = parseTime(options.to ?? Infinity, 'to', dates);
    this.scale = options.scale ?? 1;
    this.shift = options.shift ?? 0;
    if (this.from >= this.to)
      throw new InputError(`${option('from')} must be earlier than ${option('to')}.`);
  }

  get changesTimes(): boolean {
    return this.scale !== 1 || this.shift !== 0;
  }

  /** @param start The time of the first kept record. */
  retimed(time: number, start: number): number {
    return (this.scale === 1 ? time : start + (time - start) * this.scale) + this.shift;
  }

  /** The error for a range that keeps nothing of a trace from `first` to `last`. */
  emptyRangeError(first: number, last: number, file: string): InputError {
    return new InputError(
      `No record lies between ${option('from')} and ${option('to')}. The file's times run from ${describeTime(first)} to ${describeTime(last)}.`,
      { file },
    );
  }
}

/** Seconds, with the date if they look like Unix time. */
export function describeTime(seconds: number): string {
  if (seconds < 1e8 || seconds > 1e11) return `${seconds}`;
  return `${seconds} (${new Date(1000 * seconds).toISOString().slice(0, 19).replace('T', ' ')} UTC)`;
}

function parseTime(value: number | string, key: 'from' | 'to', dates: Dates): number {
  if (typeof value === 'number') return value;
  const text = value.trim();
  const time = isDateOrTimeOfDay(text) ? dates.readSetting(text) : secondsIn(text);
  if (time !== undefined && !Number.isNaN(time)) return time;
  throw new InputError(
    `${option(key)} is ${quote(text)}. Write seconds, a duration such as 2h, or a date such as 2024-01-31 18:30.`,
  );
}

/** NaN if `text` is no duration. */
function secondsIn(text: string): number {
  try {
    return parseQuantity(text, 'duration');
  } catch {
    return NaN;
  }
}
