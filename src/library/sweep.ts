import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../core/errors.js';
import type { ScenarioInput } from '../scenario/schema/scenario.js';
import type { SweepResults } from '../study/sweep-results.js';
import { documentOf, sweptDocument, type LoadOptions, type Scenario } from './scenario.js';
import { rememberInputs, save } from './studies.js';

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
  const folder = out ?? mkdtempSync(join(tmpdir(), 'jocad-sweep-'));
  let inputs: readonly string[] = [];
  const onPlanned = (files: readonly string[]): Promise<void> => {
    checkSave(folder, { format: 'jocad-sweep', inputs: (inputs = files) });
    return Promise.resolve();
  };
  try {
    const results = await runSweep(document, {
      folder,
      jobs,
      static: options.static,
      warn,
      onPlanned,
    });
    rememberInputs(results, inputs);
    if (out !== undefined && results.rows.length > 0) await save(results, out);
    return results;
  } finally {
    if (out === undefined) rmSync(folder, { recursive: true, force: true });
  }
}
