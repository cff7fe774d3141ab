import { InputError } from '../core/errors.js';
import { inputFilesOf } from '../study/input-files.js';
import type { RunResults } from '../study/run-results.js';
import { runScenario } from '../study/run.js';
import { solveScenario } from '../study/solve.js';
import type { SolveResults } from '../study/solve-results.js';
import type { ValidationResults } from '../study/validation/results.js';
import { areLoads, validateScenario } from '../study/validation/validate.js';
import { inProcess } from './in-process.js';
import { computedFrom } from './save.js';
import { innerScenario, type Scenario } from './scenario.js';

/** Simulates every policy and replication on this thread, as `jocad run` does. */
export async function run(
  scenario: Scenario,
  options: { readonly signal?: AbortSignal } = {},
): Promise<RunResults> {
  const inner = innerScenario(scenario);
  return computedFrom(
    inputFilesOf(inner),
    await runScenario(inner, inProcess(inner, options), true),
  );
}

/** Places contents and evaluates the static model, as `jocad solve` does. */
export async function solve(scenario: Scenario): Promise<SolveResults> {
  const inner = innerScenario(scenario);
  return computedFrom(inputFilesOf(inner), await solveScenario(inner));
}

/** Sets both models beside the simulation, as `jocad validate` does. */
export async function validate(
  scenario: Scenario,
  options: { readonly loads?: readonly number[] | 'auto'; readonly signal?: AbortSignal } = {},
): Promise<ValidationResults> {
  const inner = innerScenario(scenario);
  const { loads } = options;
  if (loads && !areLoads(loads))
    throw new InputError("It must be a list of positive numbers, or 'auto'.", { key: 'loads' });
  const results = await validateScenario(inner, inProcess(inner, options), loads);
  return computedFrom(inputFilesOf(inner), results);
}
