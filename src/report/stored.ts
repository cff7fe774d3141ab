import type { PaperResults } from '../study/paper/results.js';
import type { StoredRun } from '../study/run-results.js';
import type { SolveResults } from '../study/solve-results.js';
import type { SweepResults } from '../study/sweep-results.js';
import type { ValidationResults } from '../study/validation/results.js';

/** What a results folder's results.json can hold; `format` tells which. */
export type StoredResults =
  StoredRun | SolveResults | SweepResults | ValidationResults | PaperResults;

export const RESULTS_FILE = 'results.json';
