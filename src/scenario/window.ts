import { DAY, formatDuration, HOUR, MINUTE } from '../core/units.js';
import { SCENARIO_LIMITS } from './limits.js';
import type { LoadContext } from './load-context.js';

const DEFAULT_WINDOWS = 200;
const ROUND_STEPS = [
  ...[1, 2, 5, 10, 30],
  ...[1, 2, 5, 10, 30].map((minutes) => minutes * MINUTE),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR),
  ...[1, 2, 7, 30, 90, 365].map((days) => days * DAY),
];

/** The step of the time series. */
export function windowOf(context: LoadContext): number {
  const { window } = context.settings;
  const seconds = measuredSeconds(context);
  const shortest = seconds / DEFAULT_WINDOWS;
  if (window === undefined) return ROUND_STEPS.find((step) => step >= shortest) ?? shortest;
  if (seconds / window <= SCENARIO_LIMITS.windows) return window;
  const least = formatDuration(seconds / SCENARIO_LIMITS.windows);
  throw context.scope
    .in('window')
    .error(`That makes over ${SCENARIO_LIMITS.windows} windows. Use more than ${least}.`);
}

function measuredSeconds({ scope, settings, span }: LoadContext): number {
  const { warmup } = settings;
  const { start, end } = span;
  if (end === Infinity)
    throw scope.in('duration').error('A synthetic workload needs one, like duration: 7d.');
  if (start > end)
    throw scope.in('start').error(`It lies after the last request, at ${end} s. Start earlier.`);
  if (start + warmup <= end) return end - start - warmup;
  throw scope
    .in('warmup')
    .error(
      `It is longer than the run's ${formatDuration(end - start)}, so nothing would be measured. Shorten it.`,
    );
}
