import type { LoadedScenario } from '../scenario/load.js';
import type { Observer } from '../simulation/events.js';
import type { Replication } from '../simulation/simulation.js';
import { runUnit, type RunUnits, type Unit } from '../study/units.js';

interface InProcessOptions {
  readonly signal?: AbortSignal;
  /** With the share that is done of the units known so far. */
  readonly onProgress?: (share: number) => void;
  readonly observerOf?: (unit: Unit) => Observer;
}

/** Runs units one after another on this thread. */
export function inProcess(
  scenario: LoadedScenario,
  { signal, onProgress, observerOf }: InProcessOptions,
): RunUnits {
  let finished = 0;
  return async (units, toCome = 0) => {
    const total = finished + units.length + toCome;
    const done: Replication[] = [];
    for (const unit of units) {
      signal?.throwIfAborted();
      const observer = observerOf?.(unit) ?? {};
      observer.onProgress = (share) => onProgress?.((finished + share) / total);
      done.push(await runUnit(scenario, unit, { observer, signal }));
      finished++;
      onProgress?.(finished / total);
    }
    return done;
  };
}
