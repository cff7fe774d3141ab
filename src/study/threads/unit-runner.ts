import { isStream } from '../../formats/files.js';
import type { LoadedScenario } from '../../scenario/load.js';
import type { Observer } from '../../simulation/events.js';
import type { Replication } from '../../simulation/simulation.js';
import { runUnit, type RunUnits } from '../units.js';
import { isQuickRun } from './cost-estimate.js';
import { resultOf } from './outcome.js';
import { Scheduler, type SchedulerOptions } from './scheduler.js';

interface UnitRunnerOptions extends SchedulerOptions {
  /** Hears every unit's events, which keeps them all in this thread. */
  readonly observer?: Observer;
}

/**
 * Gives `use` a way to run the scenario's units, and stops the threads when it is done. Each
 * thread loads the scenario anew, so one with a library user's own parts needs `jobs: 1`.
 */
export async function withUnitRunner<T>(
  scenario: LoadedScenario,
  { jobs, onProgress, observer }: UnitRunnerOptions,
  use: (runUnits: RunUnits) => Promise<T>,
): Promise<T> {
  const { data, folder, file, text } = scenario.document;
  // A pipe cannot be read a second time.
  const staysHere = observer !== undefined || scenario.files.some(isStream);
  const scheduler = new Scheduler<'replication'>(
    { jobs: staysHere ? 1 : jobs, onProgress },
    ({ unit }, onProgress) => runUnit(scenario, unit, { observer: { ...observer, onProgress } }),
  );
  const task = {
    mode: 'replication',
    scenario: data,
    folder,
    source: { file, text },
    inputs: [],
  } as const;
  try {
    return await use(async (units, toCome = 0) => {
      scheduler.toCome = () => toCome;
      const unitJobs = units.map((unit, index) => ({
        index,
        task: { ...task, unit },
        group: unit.policy,
        isQuick: isQuickRun(scenario, scenario.policies[unit.policy], unit.variant?.load),
      }));
      const results = new Array<Replication>(units.length);
      await scheduler.runAll(
        unitJobs,
        ({ index }, outcome) => (results[index] = resultOf(outcome)),
      );
      return results;
    });
  } finally {
    await scheduler.close();
  }
}
