import { range } from '../core/arrays.js';
import { firstFit } from './first-fit.js';
import type { Problem, Solution } from './problem.js';

/** Each node caches as many contents as it can: the smallest first, whatever the demand. */
export function greedy({ network, sizes }: Problem): Solution {
  const smallestFirst = range(sizes.length).sort((a, b) => sizes[a] - sizes[b]);
  return { placement: network.nodes.map(({ storage }) => firstFit(smallestFirst, sizes, storage)) };
}
