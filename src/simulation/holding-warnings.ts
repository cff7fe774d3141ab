/* Why a policy cached nothing, or far less than it seems to have room for. */
import { formatShare, formatSize } from '../core/units.js';
import type { Warning } from '../core/warnings.js';
import type { Instance, Policy, ReactivePolicy } from './experiment.js';

interface HoldingOutcome {
  readonly hasHeld: boolean;
  readonly offers?: OfferCounts;
  readonly whyEmpty: () => string | undefined;
}

/** At the end of a run. */
export function holdingWarnings(
  instance: Instance,
  policy: Policy,
  { hasHeld, offers, whyEmpty }: HoldingOutcome,
): Warning[] {
  if (policy.kind !== 'reactive' || !offers)
    return hasHeld ? [] : emptyPlacementWarnings(instance, policy, whyEmpty());
  return hasHeld
    ? tooLargeWarnings(policy, offers)
    : emptyPlacementWarnings(instance, policy, whyDeclined(policy, offers));
}

/** @param cause What the caller knows of the reason; too little storage goes before it. */
export function emptyPlacementWarnings(
  { network, catalogue }: Instance,
  policy: Policy,
  cause?: string,
): Warning[] {
  if (policy.kind === 'fixed' && policy.policy === 'none') return [];
  const storage = network.nodes.reduce((most, node) => Math.max(most, node.storage), 0);
  const smallest = catalogue.sizes.reduce((least, size) => Math.min(least, size), Infinity);
  let reason = cause ?? 'it chose no content';
  if (policy.kind === 'fixed') reason = 'its `placement` names no content';
  if (storage < smallest && smallest < Infinity) {
    reason =
      `no content fits: the largest storage is ${formatSize(storage)}, and the smallest ` +
      `content has ${formatSize(smallest)}`;
  }
  return [{ kind: 'held-nothing', message: `It held nothing, because ${reason}.` }];
}

/** Offers to a reactive policy's caches that would fit their node's storage. */
export interface OfferCounts {
  offered: number;
  declined: number;
}

function whyDeclined({ declines }: ReactivePolicy, { offered }: OfferCounts): string {
  if (offered === 0) return 'no node with room for a content was offered one';
  return declines ?? 'it declined every content that it was offered';
}

/** Only for a policy that declines by size: another may decline on purpose. */
function tooLargeWarnings(policy: ReactivePolicy, counts: OfferCounts): Warning[] {
  const share = counts.declined / counts.offered;
  if (!policy.declines || !(share > 0.5)) return [];
  const message = `It refused ${formatShare(share, 0)} of the contents offered to it, because ${policy.declines}.`;
  return [{ kind: 'too-large', message }];
}
