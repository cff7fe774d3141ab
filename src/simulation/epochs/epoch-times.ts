import { DAY } from '../../core/units.js';
import { TimeZone } from '../../core/time-zone.js';
import type { EpochSchedule } from '../experiment.js';

/** The times of the epochs, numbered from 0. Whole days keep their local time of day all year. */
export class EpochTimes {
  private readonly every: number;
  /** The first epoch, in the wall time of `zone`. */
  private readonly first: number;
  private readonly zone: TimeZone;

  constructor({ every, at }: EpochSchedule, start: number, zone: TimeZone) {
    let first = start + every;
    let wallTime = first + zone.offsetAt(first);
    if (at !== undefined) {
      wallTime = DAY * Math.floor((start + zone.offsetAt(start)) / DAY) + at;
      if (zone.timeOf(wallTime) <= start) wallTime += DAY;
      first = zone.timeOf(wallTime);
    }
    const isDaily = every % DAY === 0;
    this.every = every;
    this.first = isDaily ? wallTime : first;
    this.zone = isDaily ? zone : new TimeZone();
  }

  timeOf(epoch: number): number {
    return this.zone.timeOf(this.first + epoch * this.every);
  }

  /** The last epoch at or before `time`; negative if there is none. */
  lastBy(time: number): number {
    let epoch = Math.floor((time - this.timeOf(0)) / this.every) + 1;
    while (this.timeOf(epoch) > time) epoch--;
    return epoch;
  }
}
