import { InputError } from '../core/errors.js';
import { AtomicFile, csvLine } from '../formats/output.js';
import { runText } from '../report/terminal/run.js';
import type { Scenario } from '../scenario/load.js';
import type { Observer } from '../simulation/events.js';
import type { Replication } from '../simulation/simulation.js';
import { runScenario } from '../study/run.js';
import { runUnit, type RunUnits } from '../study/units.js';
import { openScenario } from './open-scenario.js';
import { prepareOutput, present, warnOf, type OutputFlags } from './present.js';
import type { ScenarioFlags } from './scenario-flags.js';
import { progressBar } from './terminal.js';

interface RunFlags extends ScenarioFlags, OutputFlags {
  readonly log?: string;
}

export async function run(file: string, flags: RunFlags): Promise<void> {
  const scenario = await openScenario(file, flags);
  await prepareOutput(flags);
  const log = flags.log === undefined ? undefined : openLog(flags.log, scenario);
  const progress = progressBar('Simulating');
  const runUnits: RunUnits = async (units) => {
    const done: Replication[] = [];
    for (const unit of units) {
      const onProgress = (share: number): void => progress((done.length + share) / units.length);
      done.push(await runUnit(scenario, unit, { observer: { ...log?.observer, onProgress } }));
    }
    return done;
  };
  const results = await runScenario(scenario, runUnits, flags.out !== undefined);
  log?.file.commit();
  await present(results, () => runText(results), flags);
  warnOf(results.policies);
}

function openLog(
  path: string,
  { policies, settings }: Scenario,
): { file: AtomicFile; observer: Observer } {
  if (policies.length > 1 || settings.replications > 1) {
    const remedy = 'Choose with --policy NAME and --set replications=1.';
    throw new InputError(`A log is of one policy and one replication. ${remedy}`, { key: '--log' });
  }
  const file = new AtomicFile(path);
  file.write(
    csvLine(['time', 'user', 'content', 'cell', 'source', 'delay', 'bytes', 'handovers', 'joined']),
  );
  const observer: Observer = {
    onRequest: ({ time, user, content, cell, source, delay, bytes, handovers, joined }) =>
      file.write(csvLine([time, user, content, cell, source, delay, bytes, handovers, +joined])),
  };
  return { file, observer };
}
