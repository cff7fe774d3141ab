import type { Random } from './random.js';

/** A distribution of non-negative numbers. */
export interface Distribution {
  readonly mean: number;
  readonly isMemoryless?: true;
  sample(random: Random): number;
  /** What is left of an interval that is under way at a random instant. */
  residual(random: Random): number;
}

export interface Bounds {
  readonly min: number;
  readonly max: number;
}

/** Also a fixed value, where `min` equals `max`. */
export function uniform({ min, max }: Bounds): Distribution {
  return {
    mean: (min + max) / 2,
    sample: (random) => random.uniform(min, max),
    residual: (random) => random.next() * Math.sqrt(random.uniform(min * min, max * max)),
  };
}

export function exponential(mean: number): Distribution {
  const sample = (random: Random): number => random.exponential(mean);
  return { mean, isMemoryless: true, sample, residual: sample };
}

/** @param sigma The standard deviation of the logarithm. */
export function logNormal(median: number, sigma: number): Distribution {
  const sample = (random: Random): number => median * Math.exp(sigma * random.normal());
  return {
    mean: median * Math.exp(sigma ** 2 / 2),
    sample,
    residual: (random) => random.next() * Math.exp(sigma ** 2) * sample(random),
  };
}

/**
 * Draws an index in proportion to its weight, in constant time: Walker's alias method, with the
 * table built as in Vose, IEEE Transactions on Software Engineering, 1991.
 */
export class WeightedChoice {
  /** Per column, the share that it keeps and the index that gets the rest. */
  private readonly columns: Float64Array;

  /** @param weights Not all zero. */
  constructor(readonly weights: Float64Array) {
    const total = weights.reduce((a, b) => a + b, 0);
    const heights = weights.map((weight) => (weight * weights.length) / total);
    const low: number[] = [];
    const high: number[] = [];
    heights.forEach((height, index) => (height < 1 ? low : high).push(index));
    this.columns = new Float64Array(2 * weights.length).fill(1);
    while (low.length > 0 && high.length > 0) {
      const short = low.pop() as number;
      const tall = high[high.length - 1];
      this.columns[2 * short] = heights[short];
      this.columns[2 * short + 1] = tall;
      heights[tall] -= 1 - heights[short];
      if (heights[tall] < 1) low.push(high.pop() as number);
    }
  }

  sample(random: Random): number {
    const column = random.integer(this.columns.length >> 1);
    const alias = this.columns[2 * column + 1] | 0;
    // Arithmetic, because the processor cannot predict this choice.
    return alias + (column - alias) * +(random.next() < this.columns[2 * column]);
  }
}
