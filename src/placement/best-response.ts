import { knapsack } from './knapsack.js';

/** One node's options while all other nodes keep what they hold. */
interface NodeOptions {
  /** Per option, the delay that holding it saves; negative where it does harm. */
  readonly profits: Float64Array;
  readonly sizes: Float64Array;
  /** Per option, 1 if the node holds it now. */
  readonly held: Uint8Array;
  readonly storage: number;
}

/**
 * The ascending options that the node should hold instead, or undefined if what it holds fits and
 * nothing is better by more than the share `tolerance`.
 */
export function bestResponse(
  { profits, sizes, held, storage }: NodeOptions,
  tolerance: number,
): number[] | undefined {
  let heldProfit = 0;
  let heldBytes = 0;
  for (let option = 0; option < held.length; option++) {
    if (held[option] === 0) continue;
    heldProfit += profits[option];
    heldBytes += sizes[option];
  }
  const nodeBudget = 2000 + 4 * held.length;
  const chosen = knapsack(profits, sizes, storage, { tolerance, nodeBudget });
  const profit = chosen.reduce((total, option) => total + profits[option], 0);
  const isBetter = profit - heldProfit > tolerance * profit;
  return isBetter || heldBytes > storage ? chosen : undefined;
}
