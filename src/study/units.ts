import type { Scenario } from '../scenario/load.js';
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

/** Runs units of one scenario, somewhere, and returns their results in the same order. */
export type RunUnits = (units: readonly Unit[]) => Promise<Replication[]>;

export function runUnit(
  scenario: Scenario,
  { policy, replication, detail, variant = {} }: Unit,
  options: Omit<SimulationOptions, 'detail'> = {},
): Promise<Replication> {
  const varied = applyVariant(scenario.experiment(), scenario.policies[policy], variant);
  return simulate(varied.experiment, varied.policy, replication, { ...options, detail });
}

/** A scenario that has no policies cannot be simulated. */
export function requirePolicies({ policies, document }: Scenario): void {
  if (policies.length > 0) return;
  throw document.fault(
    ['policies'],
    'List at least one, like [centralized, lru], or pass --policy.',
  );
}
