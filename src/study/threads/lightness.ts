import type { Scenario } from '../../scenario/load.js';
import type { Instance, Policy } from '../../simulation/experiment.js';

/*
 * Guesses at whether a unit takes well under a second. A wrong guess costs a little time, and
 * never changes a result.
 */
const FEW_REQUESTS = 200_000;
/** Nodes times contents, summed over a unit's solves. */
const FEW_PAIRS = 5000;

export function isLightSolve({ network, catalogue }: Instance, policy: Policy, times = 1): boolean {
  const pairs = network.nodes.length * catalogue.sizes.length;
  return policy.kind !== 'placement' || times * pairs <= FEW_PAIRS;
}

export function isLightRun(scenario: Scenario, policy: Policy, load = 1): boolean {
  const experiment = scenario.experiment();
  const { workload, start, end } = experiment;
  const epochs = policy.kind === 'placement' ? policy.epochs : undefined;
  const requests =
    workload.kind === 'replayed'
      ? workload.trace.records
      : load * (experiment.requestRate() ?? 0) * (end - start);
  const solves = 1 + (epochs ? (end - start) / epochs.every : 0);
  return requests <= FEW_REQUESTS && isLightSolve(experiment, policy, solves);
}
