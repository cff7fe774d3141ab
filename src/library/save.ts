import type { RunResults } from '../study/run-results.js';
import type { SolveResults } from '../study/solve-results.js';
import type { SweepResults } from '../study/sweep-results.js';
import type { ValidationResults } from '../study/validation/results.js';

const inputFiles = new WeakMap<object, readonly string[]>();

/** Notes the files that results were computed from, which `save` must not overwrite. */
export function computedFrom<Results extends object>(
  files: readonly string[],
  results: Results,
): Results {
  inputFiles.set(results, files);
  return results;
}

/**
 * Writes the files that `--out` writes: JSON, CSV tables, placements and the report. Rejects with
 * an InputError rather than overwrite an input, or a file that jocad did not write.
 */
export async function save(
  results: RunResults | SolveResults | ValidationResults | SweepResults,
  folder: string,
): Promise<void> {
  const { saveResults } = await import('../report/save.js');
  await saveResults(folder, results, inputFiles.get(results));
}
