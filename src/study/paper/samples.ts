/* Arithmetic seed by seed, so that comparisons of policies stay paired. */
import { sum } from '../../core/arrays.js';

/** One value for each seed. */
export type Sample = readonly number[];

export function meanOf(values: readonly number[]): number {
  return sum(values) / values.length;
}

export function difference(sample: Sample, other: Sample): Sample {
  return sample.map((value, seed) => value - other[seed]);
}

export function quotient(sample: Sample, other: Sample): Sample {
  return sample.map((value, seed) => value / other[seed]);
}

/** By what share of `reference` the sample lies below it. */
export function below(sample: Sample, reference: Sample): Sample {
  return quotient(difference(reference, sample), reference);
}

/** By what share of `reference` the sample lies above it. */
export function above(sample: Sample, reference: Sample): Sample {
  return quotient(difference(sample, reference), reference);
}

export function total(samples: readonly Sample[]): Sample {
  return samples[0].map((_, seed) => sum(samples.map((sample) => sample[seed])));
}

export function average(samples: readonly Sample[]): Sample {
  return total(samples).map((value) => value / samples.length);
}

/** The one with the highest mean, as one would read it off a chart of means. */
export function highest(samples: readonly Sample[]): Sample {
  return samples.reduce((best, sample) => (meanOf(sample) > meanOf(best) ? sample : best));
}

export function lowest(samples: readonly Sample[]): Sample {
  return samples.reduce((best, sample) => (meanOf(sample) < meanOf(best) ? sample : best));
}

/** The one whose mean is farthest outside a range, or else nearest to one of its ends. */
export function worstOf(
  samples: readonly Sample[],
  range: { least: number; most: number },
): Sample {
  const [low, high] = [lowest(samples), highest(samples)];
  return range.least / meanOf(low) > meanOf(high) / range.most ? low : high;
}
