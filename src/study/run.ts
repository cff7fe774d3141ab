import { range } from '../core/arrays.js';
import type { Scenario } from '../scenario/load.js';
import type { Replication } from '../simulation/simulation.js';
import { summariseRun, type RunResults } from './run-results.js';
import { requirePolicies, type RunUnits } from './units.js';

/** Simulates every replication of every policy. @param detail For the first replication. */
export async function runScenario(
  scenario: Scenario,
  runUnits: RunUnits,
  detail = false,
): Promise<RunResults> {
  requirePolicies(scenario);
  const { replications } = scenario.settings;
  const policies = range(scenario.policies.length);
  const units = policies.flatMap((policy) =>
    range(replications).map((replication) => ({
      policy,
      replication,
      detail: detail && replication === 0,
    })),
  );
  const done: Replication[] = await runUnits(units);
  return summariseRun(
    scenario,
    policies.map((policy) => done.slice(policy * replications, (policy + 1) * replications)),
  );
}
