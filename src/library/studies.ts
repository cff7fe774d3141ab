import { inputFilesOf } from '../study/input-files.js';
import type { RunResults } from '../study/run-results.js';
import { runScenario } from '../study/run.js';
import { solveScenario } from '../study/solve.js';
import type { SolveResults } from '../study/solve-results.js';
import type { SweepResults } from '../study/sweep-results.js';
import type { ValidationResults } from '../study/validation/results.js';
import { validateScenario } from '../study/validation/validate.js';
import { inProcess } from './in-process.js';
import { innerScenario, type Scenario } from './scenario.js';

/** The files that results were computed from, which `save` must not overwrite. */
const inputFiles = new WeakMap<object, readonly string[]>();

export function rememberInputs(results: object, files: readonly string[]): void {
  inputFiles.set(results, files);
}

function computedFrom<Results extends object>(scenario: Scenario, results: Results): Results {
  rememberInputs(results, inputFilesOf(innerScenario(scenario)));
  return results;
}

/** Simulates every policy and replication on this thread, as `jocad run` does. */
export async function run(
  scenario: Scenario,
  options: { readonly signal?: AbortSignal } = {},
): Promise<RunResults> {
  const inner = innerScenario(scenario);
  return computedFrom(scenario, await runScenario(inner, inProcess(inner, options), true));
}

/** Places contents and evaluates the static model, as `jocad solve` does. */
export async function solve(scenario: Scenario): Promise<SolveResults> {
  return computedFrom(scenario, await solveScenario(innerScenario(scenario)));
}

/** Sets both models beside the simulation, as `jocad validate` does. */
export async function validate(
  scenario: Scenario,
  options: { readonly loads?: readonly number[] | 'auto'; readonly signal?: AbortSignal } = {},
): Promise<ValidationResults> {
  const inner = innerScenario(scenario);
  const results = await validateScenario(inner, inProcess(inner, options), options.loads);
  return computedFrom(scenario, results);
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
