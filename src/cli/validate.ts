import { InputError, quote } from '../core/errors.js';
import { validationText } from '../report/terminal/validation.js';
import { inputFilesOf } from '../study/input-files.js';
import { withUnitRunner } from '../study/threads/unit-runner.js';
import { areLoads, validateScenario, type Loads } from '../study/validation/validate.js';
import { jobsOf } from './flag-values.js';
import { openScenario } from './open-scenario.js';
import { checkOutput, present, warnOf, type OutputFlags } from './present.js';
import type { ScenarioFlags } from './scenario-flags.js';
import { progressBar } from './terminal.js';

interface ValidateFlags extends ScenarioFlags, OutputFlags {
  readonly loads?: string;
  readonly perNode?: boolean;
  readonly jobs?: string;
}

export async function run(file: string, flags: ValidateFlags): Promise<void> {
  const loads = flags.loads === undefined ? undefined : loadsOf(flags.loads);
  const jobs = jobsOf(flags.jobs);
  const scenario = await openScenario(file, flags);
  const inputs = inputFilesOf(scenario);
  const tables = loads ? ['loads.csv'] : [];
  await checkOutput(flags, { format: 'jocad-validation', inputs, tables });
  const options = { jobs, onProgress: progressBar('Validating') };
  const results = await withUnitRunner(scenario, options, (runUnits) =>
    validateScenario(scenario, runUnits, loads),
  );
  await present(results, () => validationText(results, flags.perNode ?? false), flags, { inputs });
  warnOf(results.policies);
}

function loadsOf(text: string): Loads {
  const loads = text === 'auto' ? text : text.split(',').map(Number);
  if (areLoads(loads)) return loads;
  throw new InputError(
    `${quote(text)} is not a list of positive numbers. Write it like 0.5,1,2, or auto.`,
    { key: '--loads' },
  );
}
