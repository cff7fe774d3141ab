import { sum } from '../core/arrays.js';
import { DAY, HOUR } from '../core/units.js';

/** Finds the request rate of the busiest hour of the day in a stretch of requests. */
export class BusyHour {
  private readonly counts = new Float64Array(DAY / HOUR);

  add(time: number): void {
    this.counts[hourOfDay(time)]++;
  }

  /**
   * Requests per second, for requests added over [from, to]. The mean rate, unless some hour
   * exceeds it by four Poisson standard deviations: the largest of 24 noisy counts is biased
   * upward.
   */
  rate(from: number, to: number): number | undefined {
    if (to <= from) return undefined;
    const mean = sum(this.counts) / (to - from);
    return this.counts.reduce((busiest, count, hour) => {
      const seconds = secondsIn(hour, to) - secondsIn(hour, from);
      const isBusier =
        seconds >= HOUR / 2 && count > mean * seconds + 4 * Math.sqrt(mean * seconds);
      return isBusier ? Math.max(busiest, count / seconds) : busiest;
    }, mean);
  }
}

function hourOfDay(time: number): number {
  return Math.floor((time - DAY * Math.floor(time / DAY)) / HOUR);
}

/** The seconds from the clock's zero until `time` that fall into one hour of the day. */
function secondsIn(hour: number, time: number): number {
  const days = Math.floor(time / DAY);
  return days * HOUR + Math.min(HOUR, Math.max(0, time - days * DAY - hour * HOUR));
}
