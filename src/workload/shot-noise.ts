import { firstAbove } from '../core/arrays.js';
import { NONE } from '../core/ids.js';
import type { Random } from '../core/random.js';

export interface ShotNoiseOptions {
  /** The catalogue's contents from `first` on are the new ones, `count` in all. */
  readonly first: number;
  readonly count: number;
  /** Seconds for which each is requested. */
  readonly lifespan: number;
  /** The share of all requests that goes to the new contents that are alive. */
  readonly share: number;
}

/** The tail index of the Pareto law of a new content's appeal. */
const APPEAL_SHAPE = 2;

/** New contents appear at random times, are requested evenly over their life span, and die. */
export class ShotNoise {
  private readonly births: Float64Array;
  /** Per content, the summed appeal of those born before it; one more entry holds the total. */
  private readonly appealBefore: Float64Array;

  constructor(
    private readonly options: ShotNoiseOptions,
    start: number,
    end: number,
    private readonly random: Random,
  ) {
    const { count, lifespan } = options;
    // Births begin a life span early, so that the run starts in the steady state.
    this.births = Float64Array.from({ length: count }, () => random.uniform(start - lifespan, end));
    this.births.sort();
    this.appealBefore = new Float64Array(count + 1);
    for (let index = 0; index < count; index++) {
      const appeal = (1 - random.next()) ** (-1 / APPEAL_SHAPE);
      this.appealBefore[index + 1] = this.appealBefore[index] + appeal;
    }
  }

  /** The new content that a request at `now` is for, or NONE if it is for a lasting one. */
  draw(now: number): number {
    const { births, appealBefore, random, options } = this;
    if (random.next() >= options.share) return NONE;
    const oldest = firstAbove(births, now - options.lifespan);
    const unborn = firstAbove(births, now, oldest);
    if (oldest === unborn) return NONE;
    const point = random.uniform(appealBefore[oldest], appealBefore[unborn]);
    return options.first + firstAbove(appealBefore, point, oldest + 1, unborn) - 1;
  }
}
