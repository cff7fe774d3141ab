import { existsSync } from 'node:fs';
import { InputError } from '../../core/errors.js';
import type { Outcome } from '../threads/outcome.js';
import type { UnitResult } from '../threads/task.js';
import type { SweepUnit } from './series.js';
import { UnitStore } from './unit-store.js';

export type OnOutcome = (unit: SweepUnit, outcome: Outcome<UnitResult>) => void;

/** Where a sweep gets the units that its folder lacks: threads, a queue, or shards' folders. */
export interface Executor {
  runAll(units: readonly SweepUnit[], onOutcome: OnOutcome): Promise<void>;
  close(): Promise<void>;
}

/** Runs nothing: it takes the units from the folders that shards have filled. */
export function mergingExecutor(folders: readonly string[]): Executor {
  const stores = folders.map((folder) => {
    if (existsSync(folder)) return new UnitStore(folder);
    throw new InputError('There is no such folder. Check the path.', { file: folder });
  });
  const error = {
    message: 'None of the folders holds it. Run its shard, with the same scenario and flags.',
  };
  return {
    runAll(units, onOutcome) {
      for (const unit of units) {
        let result: UnitResult | undefined;
        for (const store of stores) result ??= store.read(unit.key);
        onOutcome(unit, result ? { result } : { error });
      }
      return Promise.resolve();
    },
    close: () => Promise.resolve(),
  };
}
