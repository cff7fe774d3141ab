import type { PaperResults } from '../study/paper/results.js';
import type { RunResults } from '../study/run-results.js';
import type { SolveResults } from '../study/solve.js';
import type { SweepResults } from '../study/sweep-results.js';
import type { ValidationResults } from '../study/validation/results.js';

/** What a results folder's results.json can hold; `format` tells which. */
export type StoredResults =
  RunResults | SolveResults | SweepResults | ValidationResults | PaperResults;

export const RESULTS_FILE = 'results.json';
