import { DAY, HOUR, MINUTE } from '../core/units.js';
import { TimeZone } from '../core/time-zone.js';
import type { StoredRun } from '../study/run-results.js';
import { formatValue } from './measures.js';

/** A clock that starts later than this, in 1979, is taken for Unix time. */
const EARLIEST_DATE = 3e8;
const LATEST_DATE = Date.UTC(9999, 0) / 1000;

/** How a run's times are shown: as dates in the scenario's zone, or as time gone by. */
export class TimeFormat {
  readonly hasDates: boolean;
  readonly zoneName: string;
  /** The time that counts as 0 where there are no dates. */
  readonly zero: number;
  private readonly zone: TimeZone;
  private readonly span: number;

  constructor({ start, end, scenario }: Pick<StoredRun, 'start' | 'end' | 'scenario'>) {
    const settings: { zone?: string; start?: unknown } = scenario;
    this.hasDates =
      (start >= EARLIEST_DATE || typeof settings.start === 'string') && end < LATEST_DATE;
    this.zoneName = settings.zone ?? 'UTC';
    this.zone = new TimeZone(this.zoneName);
    this.span = end - start;
    // The clock's own zero keeps the time of day, but far from it every tick would look alike.
    this.zero = Math.abs(start) <= this.span ? 0 : start;
  }

  /** Milliseconds that, read as UTC, give the zone's wall time. */
  wallTime(time: number): number {
    return Math.round(1000 * (time + this.zone.offsetAt(time)));
  }

  /** A time, as precisely as the length of the run calls for. */
  format(time: number): string {
    if (this.hasDates) {
      const length =
        this.span > 200 * DAY ? 10 : this.span > 2 * HOUR ? 16 : this.span > MINUTE ? 19 : 23;
      return new Date(this.wallTime(time)).toISOString().slice(0, length).replace('T', ' ');
    }
    const elapsed = time - this.zero;
    if (this.span < DAY || this.zero !== 0 || elapsed < 0) return formatValue('time', elapsed);
    const timeOfDay = new Date(1000 * (elapsed % DAY)).toISOString().slice(11, 16);
    return `${Math.floor(elapsed / DAY)} d ${timeOfDay}`;
  }
}
