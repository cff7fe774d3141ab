import { InputError } from '../core/errors.js';
import { AtomicFile, csvLine } from '../formats/output.js';
import { refuseInputs } from '../formats/same-file.js';
import { runText } from '../report/terminal/run.js';
import type { LoadedScenario } from '../scenario/load.js';
import type { Observer, RequestEvent } from '../simulation/events.js';
import { inputFilesOf } from '../study/input-files.js';
import { firstReplications } from '../study/precision.js';
import { runScenario } from '../study/run.js';
import { withUnitRunner } from '../study/threads/unit-runner.js';
import { endCommand } from './exit-status.js';
import { jobsOf } from './flag-values.js';
import { openScenario } from './open-scenario.js';
import { checkOutput, present, warnOf, type OutputFlags } from './present.js';
import type { ScenarioFlags } from './scenario-flags.js';
import { progressBar } from './terminal.js';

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
  const inputs = inputFilesOf(scenario);
  const placements = scenario.policies.map(({ name }) => name);
  if (flags.log !== undefined) refuseInputs([flags.log], inputs, '--log');
  await checkOutput(flags, { format: 'jocad-run', inputs, placements, log: flags.log });
  const log = flags.log === undefined ? undefined : openLog(flags.log, scenario, flags);
  const options = { jobs, observer: log?.observer, onProgress: progressBar('Simulating') };
  const results = await withUnitRunner(scenario, options, (runUnits) =>
    runScenario(scenario, runUnits, flags.out !== undefined),
  );
  await present(results, () => runText(results), flags, { inputs, log: log?.file });
  warnOf(results.policies);
}

function openLog(
  path: string,
  { policies, settings }: LoadedScenario,
  { out }: RunFlags,
): { file: AtomicFile; observer: Observer } {
  if (policies.length > 1 || firstReplications(settings) > 1) {
    const remedy = 'Choose with --policy NAME and --set replications=1, without `precision`.';
    throw new InputError(`A log is of one policy and one replication. ${remedy}`, { key: '--log' });
  }
  const file = new AtomicFile(path);
  file.write(csvLine(LOG_COLUMNS));
  const field = (value: RequestEvent[keyof RequestEvent]): string | number | null =>
    typeof value === 'boolean' ? +value : value;
  const isOnlyOutput = path === '/dev/stdout' && out === undefined;
  const onRequest = (event: RequestEvent): void => {
    file.write(csvLine(LOG_COLUMNS.map((column) => field(event[column]))));
    if (file.isUnread && isOnlyOutput) endCommand();
  };
  return { file, observer: { onRequest } };
}
