import { firstAbove, range } from '../core/arrays.js';
import type { Problem, Solution } from './problem.js';

/** Each node caches as many contents as it can: the smallest first, whatever the demand. */
export function greedy({ network, sizes, isKnown = () => true }: Problem): Solution {
  const known = range(sizes.length).filter(isKnown);
  const smallestFirst = Int32Array.from(known.sort((a, b) => sizes[a] - sizes[b]));
  let bytes = 0;
  const totals = Float64Array.from(smallestFirst, (content) => (bytes += sizes[content]));
  const placement = network.nodes.map(({ storage }) =>
    Array.from(smallestFirst.slice(0, firstAbove(totals, storage)).sort()),
  );
  return { placement };
}
