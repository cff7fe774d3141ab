import { DAY } from './units.js';

/** Converts between the clock (seconds, UTC) and the wall time of an IANA zone. */
export class TimeZone {
  private readonly format?: Intl.DateTimeFormat;

  /** Throws a RangeError for an unknown zone. */
  constructor(name = 'UTC') {
    if (name === 'UTC') return;
    this.format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  }

  /** Seconds by which wall time is ahead of the clock at `time`. */
  offsetAt(time: number): number {
    const text = this.format?.format(1000 * time) ?? '';
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(text) ?? [];
    return (sign === '-' ? -1 : 1) * (3600 * +hours + 60 * +minutes + +seconds);
  }

  /** When clocks show `wallTime`: the earlier of two such times, or just after a skipped one. */
  timeOf(wallTime: number): number {
    const before = this.offsetAt(wallTime - DAY);
    const after = this.offsetAt(wallTime + DAY);
    const isAfterChange =
      this.offsetAt(wallTime - before) !== before && this.offsetAt(wallTime - after) === after;
    return wallTime - (isAfterChange ? after : before);
  }
}
