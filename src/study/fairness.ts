/* What keeps a comparison of simulated policies fair: who had an advantage, and regret. */
import { EpochTimes } from '../simulation/epochs/epoch-times.js';
import { estimators } from '../simulation/epochs/estimators.js';
import type { Experiment, Policy } from '../simulation/experiment.js';

/** Knowledge that a real network would not have. */
export type Advantage = 'sees-future' | 'head-start';

export function advantageOf(experiment: Experiment, policy: Policy): Advantage | null {
  if (policy.kind === 'reactive') return policy.seesFuture ? 'sees-future' : null;
  if (policy.kind === 'fixed') return null;
  const { epochs, estimator, initial, reserve } = policy;
  const { period } = estimators[estimator];
  if (period === 'whole' || (period === 'coming' && epochs)) return 'sees-future';
  const { hasDemand, start, warmup, zone } = experiment;
  if (!hasDemand || initial === 'empty' || reserve === 1) return null;
  // An epoch within the warm-up replaces the starting placement before anything is measured.
  const isReplaced = epochs && new EpochTimes(epochs, start, zone).timeOf(0) <= start + warmup;
  return isReplaced ? null : 'head-start';
}

/** The index of the policy that regret is measured against, the first with hindsight; or -1. */
export function regretReferenceOf(policies: readonly Policy[]): number {
  return policies.findIndex(
    (policy) => policy.kind === 'placement' && estimators[policy.estimator].period === 'whole',
  );
}

interface Delays {
  readonly requests?: number | null;
  readonly meanDelay?: number | null;
}

/** By how many seconds the delays of some requests add up to more than under another policy. */
export function regretOf(own: Delays, hindsight: Delays): number {
  const total = ({ requests, meanDelay }: Delays): number => (requests ?? 0) * (meanDelay ?? 0);
  return total(own) - total(hindsight);
}
