import type { SolvedPolicy } from '../study/solve-results.js';

type Served = Pick<SolvedPolicy, 'hops' | 'association'> & { readonly delivery: string };

/** Who may serve a policy's requests, like `fastest, 2 hops` or `vertical, holder`. */
export function deliveryText({ delivery, hops, association }: Served): string {
  const parts = [delivery, hops !== 1 && `${hops} hops`, association !== 'nearest' && association];
  return parts.filter(Boolean).join(', ');
}
