import { ratio, type Estimate } from '../core/statistics.js';
import { formatShare } from '../core/units.js';
import type { Settings } from '../scenario/schema/scenario.js';

export type ReplicationRule = Pick<Settings, 'replications' | 'precision' | 'maxReplications'>;

/** With fewer, an interval is too often narrow by chance. */
const MIN_FOR_PRECISION = 5;
const DEFAULT_MAX_REPLICATIONS = 100;

export function firstReplications(rule: ReplicationRule): number {
  if (rule.precision === undefined) return rule.replications;
  return Math.max(rule.replications, Math.min(MIN_FOR_PRECISION, maxReplicationsOf(rule)));
}

/**
 * How many replications every policy is to have, now that `done` gave these mean delays; `done`
 * if they are enough. It depends on nothing else, so not on how the work was shared out.
 */
export function wantedReplications(
  rule: ReplicationRule,
  done: number,
  meanDelays: readonly Estimate[],
): number {
  const width = widest(meanDelays);
  if (rule.precision === undefined || width <= rule.precision) return done;
  // An interval narrows with the root of the count. Doubling at most limits what a bad guess costs.
  const needed = Math.ceil(done * (width / rule.precision) ** 2);
  return Math.max(done, Math.min(needed, 2 * done, maxReplicationsOf(rule)));
}

/** What to tell the user if the replications ran out before the intervals were narrow enough. */
export function precisionShortfall(
  { precision }: ReplicationRule,
  done: number,
  meanDelays: readonly Estimate[],
): string | undefined {
  const width = widest(meanDelays);
  if (precision === undefined || width <= precision) return undefined;
  return (
    `After ${done} replications a mean delay is known to ±${formatShare(width, 2)}, ` +
    `not ±${formatShare(precision, 2)}. Raise \`maxReplications\` or \`duration\`.`
  );
}

function maxReplicationsOf({
  maxReplications = DEFAULT_MAX_REPLICATIONS,
}: ReplicationRule): number {
  return maxReplications;
}

/** The largest half-width, as a share of its mean. */
function widest(estimates: readonly Estimate[]): number {
  return Math.max(0, ...estimates.map(({ mean, ci95 }) => ratio(ci95 ?? 0, mean ?? 0) ?? 0));
}
