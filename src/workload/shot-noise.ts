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

/** The tail index of the Pareto distribution of a new content's popularity weight. */
const PARETO_SHAPE = 2;

/**
 * The shot-noise model with rectangular shots (Traverso et al., "Temporal locality in today's
 * content caching", ACM SIGCOMM CCR, 2013): new contents appear at random times, and each is
 * requested with a weight of its own until its life span ends.
 */
export class ShotNoise {
  private readonly births: Float64Array;
  /** Per content, the summed weight of those born before it; one more entry holds the total. */
  private readonly cumulativeWeights: Float64Array;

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
    this.cumulativeWeights = new Float64Array(count + 1);
    for (let index = 0; index < count; index++) {
      const weight = (1 - random.next()) ** (-1 / PARETO_SHAPE);
      this.cumulativeWeights[index + 1] = this.cumulativeWeights[index] + weight;
    }
  }

  /** The new content that a request at `now` is for, or NONE if it is for a lasting one. */
  draw(now: number): number {
    const { births, cumulativeWeights, random, options } = this;
    if (random.next() >= options.share) return NONE;
    const oldest = firstAbove(births, now - options.lifespan);
    const unborn = firstAbove(births, now, oldest);
    if (oldest === unborn) return NONE;
    const point = random.uniform(cumulativeWeights[oldest], cumulativeWeights[unborn]);
    return options.first + firstAbove(cumulativeWeights, point, oldest + 1, unborn) - 1;
  }
}
