import { createRequire } from 'node:module';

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

let lastQuantile = { count: 0, value: NaN };

/** Student's t at 97.5%. All figures of a run need the same one, and it is slow to find. */
function quantileFor(count: number): number {
  if (lastQuantile.count !== count)
    lastQuantile = { count, value: (require('jstat') as JStat).studentt.inv(0.975, count - 1) };
  return lastQuantile.value;
}

/** The mean and variance of a stream in constant memory (Welford, Technometrics 4(3), 1962). */
export class RunningEstimate {
  private count = 0;
  private first = NaN;
  /** Summing offsets from the first value keeps the mean of equal values exact. */
  private offsets = 0;
  private squaredDeviations = 0;

  /** Null is left out. */
  add(value: number | null): void {
    if (value === null) return;
    if (this.count === 0) this.first = value;
    const offset = value - this.first;
    const deviation = offset - (this.count === 0 ? 0 : this.offsets / this.count);
    this.offsets += offset;
    this.squaredDeviations += deviation * (offset - this.offsets / ++this.count);
  }

  /** Adds `value - other`, unless either is null. */
  addDifference(value: number | null, other: number | null): void {
    if (value !== null && other !== null) this.add(value - other);
  }

  estimate(): Estimate {
    const { count } = this;
    if (count === 0) return { mean: null, ci95: null };
    const mean = this.first + this.offsets / count;
    if (count === 1) return { mean, ci95: null };
    const variance = this.squaredDeviations / (count - 1);
    return { mean, ci95: quantileFor(count) * Math.sqrt(variance / count) };
  }
}

export function estimate(samples: readonly (number | null)[]): Estimate {
  const running = new RunningEstimate();
  for (const sample of samples) running.add(sample);
  return running.estimate();
}

/** Each figure as its mean over the replications, with a 95% interval. */
export type Estimated<Figures> = { readonly [Name in keyof Figures]: Estimate };

/** A running estimate for each figure of a record. */
export class RunningEstimates<Figures extends Record<keyof Figures, number | null>> {
  private readonly byName = {} as Record<keyof Figures, RunningEstimate>;

  add(figures: Figures): void {
    for (const name in figures) (this.byName[name] ??= new RunningEstimate()).add(figures[name]);
  }

  estimates(): Estimated<Figures> {
    const entries = Object.entries<RunningEstimate>(this.byName);
    return Object.fromEntries(
      entries.map(([name, running]) => [name, running.estimate()]),
    ) as Estimated<Figures>;
  }
}

/** @param samples One for each replication, all with the same figures. */
export function estimated<Figures extends Record<keyof Figures, number | null>>(
  samples: readonly Figures[],
): Estimated<Figures> {
  const running = new RunningEstimates<Figures>();
  for (const sample of samples) running.add(sample);
  return running.estimates();
}

/** `part / whole`, or null where there is no whole. */
export function ratio(part: number, whole: number): number | null {
  return whole > 0 ? part / whole : null;
}
