import { formatDuration } from '../../core/units.js';
import type { Warning } from '../../core/warnings.js';
import type { EpochEvent } from '../events.js';
import type { Experiment, PlacementPolicy } from '../experiment.js';
import type { DemandLearner } from './demand-learner.js';

/** What a run's epochs came to. */
export interface EpochOutcome {
  readonly experiment: Experiment;
  readonly policy: PlacementPolicy;
  readonly firstTime: number;
  readonly history: readonly EpochEvent[];
  readonly learner: Pick<DemandLearner, 'estimator' | 'sparsePeriods' | 'requestsAway'>;
}

/** The likely reason, should the policy have held nothing. */
export function whyEmpty(outcome: EpochOutcome): string | undefined {
  const { history, experiment, policy } = outcome;
  if (history.length === 0) return `it starts empty and ${whyNoEpoch(outcome)}`;
  if (history.some(({ fills }) => fills > 0)) return 'no fill arrived before the end';
  if (experiment.outages.some(({ losesCache }) => losesCache))
    return 'its nodes were down at its epochs';
  return policy.fillBudget < Infinity ? 'no fill fitted its `fillBudget`' : undefined;
}

export function epochWarnings(outcome: EpochOutcome): Warning[] {
  const { history, experiment, policy, learner } = outcome;
  const warnings: Warning[] = [];
  if (policy.epochs?.isDefault) {
    const lack = experiment.hasDemand ? '`initial: empty`' : 'no `demand` to start from';
    const past = learner.estimator.keepsAll ? 'so far' : 'of the day before';
    const message =
      `With ${lack} and no \`epochs\`, it starts empty and places anew every day, ` +
      `for the requests ${past}. To choose otherwise, add epochs: {every: 7d} or the like.`;
    warnings.push({ kind: 'default-epochs', message });
  }
  // A policy that is left with nothing at all is warned of that.
  const holdsAnyway =
    (experiment.hasDemand && policy.initial === 'expected') || policy.reserve !== 0;
  if (history.length === 0 && holdsAnyway) {
    const message = `\`epochs\` has no effect, because ${whyNoEpoch(outcome)}.`;
    warnings.push({ kind: 'no-effect', message });
  }
  if (history.length > 0 && learner.estimator.countFor === 'home' && !learner.requestsAway) {
    const message =
      `The estimator ${policy.estimator} has no effect and equals window, because no request was ` +
      "made away from its user's home. It needs requests with users who move.";
    warnings.push({ kind: 'no-effect', message });
  }
  if (learner.sparsePeriods > 0) {
    const message =
      `Sparse windows: at ${learner.sparsePeriods} of ${history.length} epochs there were too ` +
      'few requests to rank contents, so placement follows chance. Try estimator: adaptive, which ' +
      'learns how far back to look, or a longer epochs.every.';
    warnings.push({ kind: 'sparse-window', message });
  }
  return warnings;
}

function whyNoEpoch({ experiment: { start, end }, firstTime }: EpochOutcome): string {
  if (firstTime < end) return 'no epoch had any requests to learn from';
  return (
    `the first epoch is due after ${formatDuration(firstTime - start)}, and the requests end after ` +
    `${formatDuration(end - start)}. Set epochs: {every: ...} to less, without \`at\``
  );
}
