import { availableParallelism } from 'node:os';
import { InputError } from '../core/errors.js';
import type { ScenarioInput } from '../scenario/schema/scenario.js';
import type { SweepResults } from '../study/sweep-results.js';
import { computedFrom, save } from './save.js';
import { documentOf, sweptDocument, type LoadOptions, type Scenario } from './scenario.js';

export interface SweepOptions extends Pick<LoadOptions, 'folder' | 'onWarning'> {
  /** Where to keep finished units, the results and the report. A later call resumes from it. */
  readonly out?: string;
  /** How many threads to use; by default one per core. */
  readonly jobs?: number;
  /** Whether to solve the static model although the scenario has requests. */
  readonly static?: boolean;
}

/** Runs every point of a scenario's `sweep`, as `jocad sweep` does. Failed units are in `failures`. */
export async function sweep(
  source: string | ScenarioInput | Scenario,
  options: SweepOptions = {},
): Promise<SweepResults> {
  const { out, jobs = availableParallelism(), onWarning: warn = console.warn } = options;
  if (!Number.isInteger(jobs) || jobs < 1)
    throw new InputError('It must be a whole number, 1 or more.', { key: 'jobs' });
  const document =
    sweptDocument(source) ?? (await documentOf(source as string | ScenarioInput, options));
  const { runSweep } = await import('../study/sweep/sweep.js');
  const { checkSave } = await import('../report/save.js');
  let inputs: readonly string[] = [];
  const onPlanned = (files: readonly string[]): Promise<void> => {
    inputs = files;
    if (out !== undefined) checkSave(out, { format: 'jocad-sweep', inputs });
    return Promise.resolve();
  };
  const results = await runSweep(document, {
    folder: out,
    jobs,
    static: options.static,
    warn,
    onPlanned,
  });
  computedFrom(inputs, results);
  if (out !== undefined && results.rows.length > 0) await save(results, out);
  return results;
}
