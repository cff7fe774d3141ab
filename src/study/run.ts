import type { LoadedScenario } from '../scenario/load.js';
import { headingOf, studyWarnings } from './heading.js';
import { firstReplications, precisionShortfall, wantedReplications } from './precision.js';
import { outlineOf } from './network-outline.js';
import type { RunResults } from './run-results.js';
import { RunSummary } from './run-summary.js';
import { requirePolicies, runReplications, type RunUnits } from './units.js';

/**
 * Simulates every replication of every policy, and adds replications as `precision` asks.
 * @param detail For the first replication.
 */
export async function runScenario(
  scenario: LoadedScenario,
  runUnits: RunUnits,
  detail = false,
): Promise<RunResults> {
  requirePolicies(scenario);
  const { settings, policies, document } = scenario;
  const { network, start, end, warmup, window } = scenario.experiment();
  const warnings = studyWarnings(scenario);
  const summary = new RunSummary(scenario.experiment(), policies);
  const series = policies.map((_, policy) => ({ policy, detail }));
  let done = 0;
  for (let wanted = firstReplications(settings); done < wanted;) {
    await runReplications(runUnits, series, { from: done, to: wanted }, (runs) =>
      summary.add(runs),
    );
    done = wanted;
    wanted = wantedReplications(settings, done, summary.meanDelays());
  }

  const shortfall = precisionShortfall(settings, done, summary.meanDelays());
  if (shortfall) warnings.warn(shortfall, 'precision');
  if (summary.meanDelays().every(({ ci95 }) => ci95 === 0)) {
    const text = 'Every replication gave the same mean delays, so intervals of ±0 prove nothing.';
    warnings.warn(document.located(['replications'], `This has no effect. ${text}`));
  }
  return {
    ...headingOf('jocad-run', scenario, warnings.list()),
    replications: done,
    start,
    end,
    warmup,
    window,
    ...summary.results(),
    network: outlineOf(network),
  };
}
