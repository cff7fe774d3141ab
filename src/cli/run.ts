import { InputError } from '../core/errors.js';
import { AtomicFile, csvLine } from '../formats/output.js';
import { runText } from '../report/terminal/run.js';
import type { Scenario } from '../scenario/load.js';
import type { Observer, RequestEvent } from '../simulation/events.js';
import { firstReplications, precisionShortfall } from '../study/precision.js';
import { runScenario } from '../study/run.js';
import { withUnitRunner } from '../study/threads/unit-runner.js';
import { jobsOf } from './jobs.js';
import { openScenario } from './open-scenario.js';
import { prepareOutput, present, warnOf, type OutputFlags } from './present.js';
import type { ScenarioFlags } from './scenario-flags.js';
import { progressBar, warn } from './terminal.js';

interface RunFlags extends ScenarioFlags, OutputFlags {
  readonly log?: string;
  readonly jobs?: string;
}

const LOG_COLUMNS = [
  'time',
  'user',
  'content',
  'cell',
  'source',
  'delay',
  'bytes',
  'handovers',
  'joined',
  'measured',
] as const;

export async function run(file: string, flags: RunFlags): Promise<void> {
  const jobs = jobsOf(flags.jobs);
  const scenario = await openScenario(file, flags);
  await prepareOutput(flags);
  const log = flags.log === undefined ? undefined : openLog(flags.log, scenario);
  const options = { jobs, observer: log?.observer, onProgress: progressBar('Simulating') };
  const results = await withUnitRunner(scenario, options, (runUnits) =>
    runScenario(scenario, runUnits, flags.out !== undefined),
  );
  log?.file.commit();
  await present(results, () => runText(results), flags);
  warnOf(results.policies);
  const meanDelays = results.policies.map(({ meanDelay }) => meanDelay);
  const shortfall = precisionShortfall(scenario.settings, results.replications, meanDelays);
  if (shortfall) warn(shortfall);
}

function openLog(
  path: string,
  { policies, settings }: Scenario,
): { file: AtomicFile; observer: Observer } {
  if (policies.length > 1 || firstReplications(settings) > 1) {
    const remedy = 'Choose with --policy NAME and --set replications=1, without `precision`.';
    throw new InputError(`A log is of one policy and one replication. ${remedy}`, { key: '--log' });
  }
  const file = new AtomicFile(path);
  file.write(csvLine(LOG_COLUMNS));
  const field = (value: RequestEvent[keyof RequestEvent]): string | number | null =>
    typeof value === 'boolean' ? +value : value;
  const onRequest = (event: RequestEvent): void =>
    file.write(csvLine(LOG_COLUMNS.map((column) => field(event[column]))));
  return { file, observer: { onRequest } };
}
