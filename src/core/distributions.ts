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
  readonly columns: Float64Array;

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
    return this.pick(random.next(), random.next());
  }

  /** The index that two uniform numbers stand for. */
  pick(first: number, second: number): number {
    const { columns } = this;
    const column = (first * (columns.length >> 1)) | 0;
    const alias = columns[2 * column + 1] | 0;
    // Arithmetic, because the processor cannot predict this choice.
    return alias + (column - alias) * +(second < columns[2 * column]);
  }

  /** The same for many pairs of numbers, which start at `from` and every `step` after it. */
  pickAll(uniforms: Float64Array, from: number, step: number, into: Int32Array): void {
    const { columns } = this;
    const count = columns.length >> 1;
    for (let at = 0; at < into.length; at++) into[at] = uniforms[from + at * step] * count;
    // Prefetches the columns.
    for (let at = 0; at < into.length; at++) into[at] = columns[2 * into[at] + 1];
    for (let at = 0; at < into.length; at++, from += step)
      into[at] = this.pick(uniforms[from], uniforms[from + 1]);
  }
}

/**
 * Many small weighted choices, which draw as `WeightedChoice` does. They share one table, because
 * an object for each would cost a draw several misses in the processor's cache.
 */
export class WeightedRows {
  private readonly starts: Int32Array;
  /** Per column: the share that it keeps, its value, and the value that gets the rest. */
  private readonly columns: Float64Array;

  /** @param rows Each from whole numbers to their weights. */
  constructor(rows: readonly ReadonlyMap<number, number>[]) {
    this.starts = new Int32Array(rows.length + 1);
    rows.forEach(({ size }, row) => (this.starts[row + 1] = this.starts[row] + size));
    this.columns = new Float64Array(3 * this.starts[rows.length]);
    rows.forEach((weights, row) => {
      const values = [...weights.keys()];
      const { columns } = new WeightedChoice(Float64Array.from(weights.values()));
      values.forEach((value, at) => {
        const column = [columns[2 * at], value, values[columns[2 * at + 1]]];
        this.columns.set(column, 3 * (this.starts[row] + at));
      });
    });
  }

  sample(row: number, random: Random): number {
    const { starts, columns } = this;
    const at = 3 * (starts[row] + random.integer(starts[row + 1] - starts[row]));
    return columns[at + 2 - +(random.next() < columns[at])] | 0;
  }
}
