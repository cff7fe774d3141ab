import { existsSync } from 'node:fs';
import { InputError } from '../../core/errors.js';
import { Crew, type CrewOptions } from '../threads/crew.js';
import type { Outcome } from '../threads/outcome.js';
import type { InputCache } from './inputs.js';
import type { SweepUnit } from './series.js';
import { TaskRunner, type Task, type UnitResult } from './task.js';
import { UnitStore } from './unit-store.js';

export type OnOutcome = (unit: SweepUnit, outcome: Outcome<UnitResult>) => void;

/** Where a sweep gets the units that its folder lacks. */
export interface Executor {
  runAll(units: readonly SweepUnit[], onOutcome: OnOutcome): Promise<void>;
  close(): Promise<void>;
}

/** Runs units on this machine. */
export function localExecutor(options: CrewOptions, cache: InputCache): Executor {
  const runner = new TaskRunner(cache);
  return new Crew<Task, UnitResult>(
    { threadFile: 'task-thread.js', runHere: (task, onProgress) => runner.run(task, onProgress) },
    options,
  );
}

/** Runs nothing: it takes the units from the folders that shards have filled. */
export function mergingExecutor(folders: readonly string[]): Executor {
  const stores = folders.map((folder) => {
    if (existsSync(folder)) return new UnitStore(folder);
    throw new InputError('There is no such folder. Check the path.', { file: folder });
  });
  const fault = {
    message: 'None of the folders holds it. Run its shard, with the same scenario and flags.',
  };
  return {
    runAll(units, onOutcome) {
      for (const unit of units) {
        let result: UnitResult | undefined;
        for (const store of stores) result ??= store.read(unit.key);
        onOutcome(unit, result ? { result } : { fault });
      }
      return Promise.resolve();
    },
    close: () => Promise.resolve(),
  };
}
