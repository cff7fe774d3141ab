import { isStream } from '../../formats/files.js';
import type { Document } from '../../scenario/document.js';
import type { Scenario } from '../../scenario/load.js';
import type { Observer } from '../../simulation/events.js';
import type { Replication } from '../../simulation/simulation.js';
import { runUnit, type RunUnits, type Unit } from '../units.js';
import { Crew, type CrewOptions } from './crew.js';
import { isLightRun } from './lightness.js';
import { resultOf } from './outcome.js';

/** What a thread loads the scenario from. */
export type DocumentData = Pick<Document, 'data' | 'folder' | 'file' | 'text'>;

interface UnitRunnerOptions extends CrewOptions {
  /** Hears every unit's events, which keeps them all in this thread. */
  readonly observer?: Observer;
}

/**
 * Lends `use` a way to run the scenario's units, and stops the threads when it is done. Each
 * thread loads the scenario anew, so one with a library user's own parts needs `jobs: 1`.
 */
export async function withUnitRunner<T>(
  scenario: Scenario,
  { jobs, onProgress, observer }: UnitRunnerOptions,
  use: (runUnits: RunUnits) => Promise<T>,
): Promise<T> {
  const { data, folder, file, text } = scenario.document;
  // A pipe cannot be read a second time.
  const staysHere = observer !== undefined || scenario.files.some(isStream);
  const crew = new Crew<Unit, Replication>(
    {
      threadFile: 'unit-thread.js',
      workerData: { data, folder, file, text } satisfies DocumentData,
      runHere: (unit, onProgress) =>
        runUnit(scenario, unit, { observer: { ...observer, onProgress } }),
    },
    { jobs: staysHere ? 1 : jobs, onProgress },
  );
  try {
    return await use(async (units, toCome = 0) => {
      crew.toCome = toCome;
      const chores = units.map((unit, index) => ({
        index,
        item: unit,
        group: unit.policy,
        isLight: isLightRun(scenario, scenario.policies[unit.policy], unit.variant?.load),
      }));
      const results = new Array<Replication>(units.length);
      await crew.runAll(chores, ({ index }, outcome) => (results[index] = resultOf(outcome)));
      return results;
    });
  } finally {
    await crew.close();
  }
}
