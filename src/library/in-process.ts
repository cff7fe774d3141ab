import type { Scenario } from '../scenario/load.js';
import type { Observer } from '../simulation/events.js';
import type { Replication } from '../simulation/simulation.js';
import { runUnit, type RunUnits, type Unit } from '../study/units.js';

interface InProcessOptions {
  readonly signal?: AbortSignal;
  /** With the share of the current batch of units that is done. */
  readonly onProgress?: (share: number) => void;
  readonly observerOf?: (unit: Unit) => Observer;
}

/** Runs units one after another on this thread. */
export function inProcess(
  scenario: Scenario,
  { signal, onProgress, observerOf }: InProcessOptions,
): RunUnits {
  return async (units) => {
    const done: Replication[] = [];
    for (const unit of units) {
      signal?.throwIfAborted();
      const observer = observerOf?.(unit) ?? {};
      observer.onProgress = (share) => onProgress?.((done.length + share) / units.length);
      done.push(await runUnit(scenario, unit, { observer, signal }));
      onProgress?.(done.length / units.length);
    }
    return done;
  };
}
