import type { LoadedScenario } from '../../scenario/load.js';
import type { Policy } from '../../simulation/experiment.js';

/*
 * A guess at whether a unit takes well under a second. A wrong guess costs a little time, and
 * never changes a result.
 */
const MAX_QUICK_REQUESTS = 200_000;
/** Nodes times contents, summed over a unit's solves. */
const MAX_QUICK_PAIRS = 5000;

export function isQuickRun(scenario: LoadedScenario, policy: Policy, load = 1): boolean {
  if (scenario.code.length > 0) return false;
  const experiment = scenario.experiment();
  const { workload, start, end } = experiment;
  const epochs = policy.kind === 'placement' ? policy.epochs : undefined;
  const requests =
    workload.kind === 'replayed'
      ? workload.trace.records
      : load * (experiment.requestRate() ?? 0) * (end - start);
  const solves = 1 + (epochs ? (end - start) / epochs.every : 0);
  const pairs = experiment.network.nodes.length * experiment.catalogue.sizes.length;
  const isQuickSolve = policy.kind !== 'placement' || solves * pairs <= MAX_QUICK_PAIRS;
  return requests <= MAX_QUICK_REQUESTS && isQuickSolve;
}
