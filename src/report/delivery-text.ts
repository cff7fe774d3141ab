import type { DeliveryKeys } from '../study/reach.js';

/** Who may serve a policy's requests, like `fastest, 2 hops` or `vertical, holder`. */
export function deliveryText({ delivery, hops, association }: DeliveryKeys): string {
  const parts = [delivery, hops !== 1 && `${hops} hops`, association !== 'nearest' && association];
  return parts.filter(Boolean).join(', ');
}
