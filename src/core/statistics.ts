import { createRequire } from 'node:module';
import { sum } from './arrays.js';

/** A mean over independent replications. */
export interface Estimate {
  /** Null where no replication has the figure, such as a delay without requests. */
  readonly mean: number | null;
  /** Half the width of the 95% Student-t interval; null for a single replication. */
  readonly ci95: number | null;
}

interface JStat {
  studentt: { inv(probability: number, degreesOfFreedom: number): number };
}

// Required on first use, because a single replication never needs it.
const require = createRequire(import.meta.url);

export function estimate(samples: readonly (number | null)[]): Estimate {
  const values = samples.filter((value) => value !== null);
  const count = values.length;
  if (count === 0) return { mean: null, ci95: null };
  // Summing offsets keeps the mean of equal values exact.
  const mean = values[0] + sum(values.map((value) => value - values[0])) / count;
  if (count === 1) return { mean, ci95: null };
  const variance = sum(values.map((value) => (value - mean) ** 2)) / (count - 1);
  const quantile = (require('jstat') as JStat).studentt.inv(0.975, count - 1);
  return { mean, ci95: quantile * Math.sqrt(variance / count) };
}

/** `part / whole`, or null where there is no whole. */
export function ratio(part: number, whole: number): number | null {
  return whole > 0 ? part / whole : null;
}
