import { sum } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import { DAY } from '../core/units.js';

/** Relative request rates over equal parts of the day, from midnight. */
export const dailyProfiles = {
  flat: [1],
  /** A made-up but typical day: a trough around 04:00, and a peak around 21:00. */
  evening: [7, 4, 3, 2, 2, 2, 4, 7, 9, 10, 10, 11, 12, 12, 11, 11, 12, 13, 15, 17, 19, 20, 16, 11],
} satisfies Record<string, readonly number[]>;

/** The profile's values, scaled to a mean of 1. */
export function normalised(profile: readonly number[]): number[] {
  const mean = sum(profile) / profile.length;
  return profile.map((value) => value / mean);
}

/** A rate that changes in steps. */
interface Intensity {
  /** Per second, from `time` until `changeAfter(time)`. */
  at(time: number): number;
  changeAfter(time: number): number;
}

/** @param utcOffset Seconds by which local time is ahead of the clock. */
export function dailyIntensity(profile: readonly number[], utcOffset: number): Intensity {
  const levels = normalised(profile);
  const stepSeconds = DAY / levels.length;
  const startOf = (step: number): number => step * stepSeconds - utcOffset;
  const stepAt = (time: number): number => {
    const step = Math.floor((time + utcOffset) / stepSeconds);
    // Rounding must not put the start of a step into the one before it.
    return startOf(step + 1) <= time ? step + 1 : step;
  };
  return {
    at: (time) => levels.at(stepAt(time) % levels.length) as number,
    changeAfter: (time) => (levels.length === 1 ? Infinity : startOf(stepAt(time) + 1)),
  };
}

/** 1 from `from` until `to`, and 0 at other times. */
export function pulse(from: number, to: number): Intensity {
  return {
    at: (time) => +(time >= from && time < to),
    changeAfter: (time) => (time < from ? from : time < to ? to : Infinity),
  };
}

/**
 * A non-homogeneous Poisson process at `scale` times an intensity, where the scale may change at
 * any time. It draws by inversion: an exponential amount is used up along the integrated intensity.
 */
export class PoissonProcess {
  /** Infinity if there is no further event before `end`. */
  nextTime = Infinity;
  private scale = 0;
  /** The step of the intensity in which the last draw began. */
  private level = 0;
  private levelEnds = -Infinity;

  constructor(
    private readonly intensity: Intensity,
    private readonly end: number,
    private readonly random: Random,
  ) {}

  /** The process has no memory, so drawing afresh from `now` is exact. */
  setScale(scale: number, now: number): void {
    if (scale === this.scale) return;
    this.scale = scale;
    this.drawFrom(now);
  }

  advance(): void {
    this.drawFrom(this.nextTime);
  }

  private drawFrom(time: number): void {
    this.nextTime = Infinity;
    if (this.scale === 0) return;
    if (time >= this.levelEnds) {
      this.level = this.intensity.at(time);
      this.levelEnds = this.intensity.changeAfter(time);
    }
    let { level, levelEnds } = this;
    let work = this.random.exponential(1 / this.scale);
    while (level === 0 || time + work / level >= levelEnds) {
      if (levelEnds >= this.end) return;
      work -= level * (levelEnds - time);
      time = levelEnds;
      level = this.intensity.at(time);
      levelEnds = this.intensity.changeAfter(time);
    }
    time += work / level;
    if (time < this.end) this.nextTime = time;
  }
}
