/*
 * The paper's hit rates of a whole network, from each node's local hit rate h_n. They add up the
 * rates of different nodes, so a content that two of them hold counts twice.
 */
import { sum } from '../../core/arrays.js';

/** h_tot, for the baselines. The base station is the last node, and its hits count for all. */
export function verticalHitRate(local: readonly number[]): number {
  const edge = local.slice(0, -1);
  return (sum(edge) + local.length * local[edge.length]) / local.length;
}

/** h*_tot, for the two solutions: each node adds its neighbours' hits to its own. */
export function cooperativeHitRate(
  local: readonly number[],
  links: readonly (readonly [number, number])[],
): number {
  return (sum(local) + sum(links.map(([one, other]) => local[one] + local[other]))) / local.length;
}
