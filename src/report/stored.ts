import type { Estimate } from '../core/statistics.js';
import type { PaperResults } from '../study/paper/results.js';
import type { StoredRun } from '../study/run-results.js';
import type { SolveResults } from '../study/solve-results.js';
import type { SweepResults } from '../study/sweep-results.js';
import type { ValidationResults } from '../study/validation/results.js';

/** What a results folder's results.json can hold; `format` tells which. */
export type StoredResults =
  StoredRun | SolveResults | SweepResults | ValidationResults | PaperResults;

export const RESULTS_FILE = 'results.json';

type Backhaul = Partial<
  Record<'backhaulBytes' | 'fillBackhaulBytes' | 'totalBackhaulBytes', Estimate>
>;

/** Results from before 0.2.0 have only its two parts, whose intervals do not add up. */
export function totalBackhaulOf(figures: Backhaul): Estimate {
  const { totalBackhaulBytes, backhaulBytes, fillBackhaulBytes } = figures;
  if (totalBackhaulBytes) return totalBackhaulBytes;
  const { mean = null, ci95 = null } = backhaulBytes ?? {};
  return fillBackhaulBytes?.mean
    ? { mean: (mean ?? 0) + fillBackhaulBytes.mean, ci95: null }
    : { mean, ci95 };
}
