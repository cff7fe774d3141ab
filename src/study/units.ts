import { range } from '../core/arrays.js';
import type { LoadedScenario } from '../scenario/load.js';
import { simulate, type Replication, type SimulationOptions } from '../simulation/simulation.js';
import { applyVariant, type Variant } from './validation/variant.js';

/** One replication of one policy: the piece of work that threads and machines share out. */
export interface Unit {
  /** An index into the scenario's policies. */
  readonly policy: number;
  readonly replication: number;
  /** Whether to keep the map's frames and the final placement. */
  readonly detail?: boolean;
  readonly variant?: Variant;
}

/**
 * Runs units of one scenario, somewhere, and returns their results in the same order.
 * @param toCome How many more will follow in later calls, for the share that is done.
 */
export type RunUnits = (units: readonly Unit[], toCome?: number) => Promise<Replication[]>;

/** Bounds the results that are in memory at once, and is enough to keep many threads busy. */
const UNITS_PER_BATCH = 256;

/**
 * Runs the replications from `from` up to, but without, `to` of each of `series`.
 * @param fold Is given each replication's results, by series, in the order of the replications.
 */
export async function runReplications(
  runUnits: RunUnits,
  series: readonly Omit<Unit, 'replication'>[],
  { from, to }: { readonly from: number; readonly to: number },
  fold: (runs: Replication[]) => void,
): Promise<void> {
  const step = Math.ceil(UNITS_PER_BATCH / series.length);
  for (let first = from; first < to; first += step) {
    const batch = range(Math.min(step, to - first)).map((offset) => first + offset);
    const units = series.flatMap((unit) =>
      batch.map((replication) => ({
        ...unit,
        replication,
        detail: unit.detail && replication === 0,
      })),
    );
    const runs = await runUnits(units, series.length * (to - first - batch.length));
    batch.forEach((_, offset) => fold(series.map((_, at) => runs[at * batch.length + offset])));
  }
}

export function runUnit(
  scenario: LoadedScenario,
  { policy, replication, detail, variant }: Unit,
  options: Omit<SimulationOptions, 'detail'> = {},
): Promise<Replication> {
  const varied = applyVariant(scenario.experiment(), scenario.policies[policy], variant ?? {});
  return simulate(varied.experiment, varied.policy, replication, {
    ...options,
    detail,
    countsRoutes: variant !== undefined,
  });
}

/** A scenario that has no policies cannot be simulated. */
export function requirePolicies({ policies, document }: LoadedScenario): void {
  if (policies.length > 0) return;
  throw document.error(
    ['policies'],
    'List at least one, like [centralized, lru], or pass --policy.',
  );
}
