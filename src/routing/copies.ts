/* Which nodes on a route are offered the content. */
import { range } from '../core/arrays.js';
import type { CopyRule } from './strategy.js';

/** For a rule that goes by the number of links alone, so that a request allocates no list. */
function byLength(offersOf: (links: number) => number[]): CopyRule {
  const known: number[][] = [];
  return ({ fetch }) => (known[fetch.hops.length] ??= offersOf(fetch.hops.length));
}

/** For placement policies, whose nodes keep nothing that passes. */
export const noCopies = byLength(() => []);

export const copyRules = {
  everywhere: byLength((links) => range(links).map((hop) => hop + 1)),
  edge: byLength((links) => (links > 0 ? [links] : [])),
} satisfies Record<string, CopyRule>;
