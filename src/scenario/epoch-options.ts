import { DAY } from '../core/units.js';
import { isCodeFile } from '../plugins/user-code.js';
import type {
  EpochOptions,
  EpochSchedule,
  Instance,
  PlacementPolicy,
} from '../simulation/experiment.js';
import type { LoadContext } from './load-context.js';
import { epochKeys, type PolicySettings } from './schema/scenario.js';
import type { Scope } from './scope.js';

type EpochKey = keyof typeof epochKeys;
type Options = EpochOptions & Pick<PlacementPolicy, 'epochs'>;

export const EPOCH_KEYS = Object.keys(epochKeys) as EpochKey[];
/** Without epochs, a policy that has no demand to start from would never hold anything. */
const DAILY: EpochSchedule = { every: DAY, isDefault: true };

/** A placement policy's own keys, or else those of `epochs`. @param scope The policy's entry. */
export function epochOptionsOf(
  { settings }: LoadContext,
  scope: Scope,
  own: PolicySettings,
  hasDemand: boolean,
): Options {
  const {
    estimator = 'window',
    smoothing = 0.5,
    shrink = 0,
    fill = 'transfer',
    fillBudget = Infinity,
    reserve = 0,
    initial = 'expected',
  } = { ...settings.epochs, ...own };
  const startsEmpty = !hasDemand || initial === 'empty';
  const epochs =
    estimator === 'hindsight' ? undefined : (settings.epochs ?? (startsEmpty ? DAILY : undefined));
  const options: Options = {
    epochs,
    // A user's estimator is given the counts that `window` is.
    estimator: isCodeFile(estimator) ? 'window' : estimator,
    smoothing,
    shrink,
    fill,
    fillBudget,
    // It is learnt at the epochs.
    reserve: reserve === 'auto' && !epochs ? 0 : reserve,
    initial,
  };
  for (const key of EPOCH_KEYS) {
    const reason = whyUnused(key, { ...options, reserve }, hasDemand);
    if (reason) scope.warnOfUnused([key], reason);
  }
  return options;
}

/** Warns of the keys under `epochs` that have no effect on any of the placement policies. */
export function warnOfUnusedEpochKeys(
  { scope, settings }: LoadContext,
  { hasDemand }: Instance,
  policies: readonly PlacementPolicy[],
): void {
  for (const key of ['every', 'at', ...EPOCH_KEYS] as const) {
    const reserve = settings.epochs?.reserve ?? 0;
    const reasons = policies.map((policy) => whyUnused(key, { ...policy, reserve }, hasDemand));
    if (reasons[0] && reasons.every(Boolean)) scope.in('epochs').warnOfUnused([key], reasons[0]);
  }
}

function whyUnused(
  key: EpochKey | 'every' | 'at',
  { epochs, estimator, reserve }: Options,
  hasDemand: boolean,
): string | undefined {
  if (key === 'reserve' && reserve !== 'auto') return undefined;
  if (estimator === 'hindsight')
    return key === 'estimator' ? undefined : 'with the estimator hindsight, which places only once';
  if (key === 'initial')
    return hasDemand ? undefined : 'because there is no `demand` to start from anyway';
  if (!epochs) return 'without `epochs`';
  return key === 'smoothing' && estimator !== 'ewma' ? 'unless the estimator is ewma' : undefined;
}
