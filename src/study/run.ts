import { range } from '../core/arrays.js';
import { estimate } from '../core/statistics.js';
import type { Scenario } from '../scenario/load.js';
import type { Replication } from '../simulation/simulation.js';
import { firstReplications, wantedReplications } from './precision.js';
import { summariseRun, type RunResults } from './run-results.js';
import { requirePolicies, type RunUnits } from './units.js';

/**
 * Simulates every replication of every policy, and adds replications as `precision` asks.
 * @param detail For the first replication.
 */
export async function runScenario(
  scenario: Scenario,
  runUnits: RunUnits,
  detail = false,
): Promise<RunResults> {
  requirePolicies(scenario);
  const { settings } = scenario;
  const runs = scenario.policies.map((): Replication[] => []);
  let done = 0;
  let wanted = firstReplications(settings);
  while (done < wanted) {
    const units = runs.flatMap((_, policy) =>
      range(wanted)
        .slice(done)
        .map((replication) => ({ policy, replication, detail: detail && replication === 0 })),
    );
    (await runUnits(units)).forEach((run, index) => runs[units[index].policy].push(run));
    done = wanted;
    const meanDelays = runs.map((own) => estimate(own.map(({ overall }) => overall.meanDelay)));
    wanted = wantedReplications(settings, done, meanDelays);
  }
  return summariseRun(scenario, runs);
}
