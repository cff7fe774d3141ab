import { range, sum } from '../core/arrays.js';
import { scramble } from '../core/integers.js';
import type { Problem, Solution, SolverOptions } from './problem.js';

/**
 * Each node goes through the known contents in a random order of its own, and takes each that still
 * fits. The order lasts for the run, so an epoch fetches only contents that have become known.
 */
export function randomPlacement(
  { network, sizes, isKnown = () => true }: Problem,
  { salt = 0 }: SolverOptions = {},
): Solution {
  const known = range(sizes.length).filter(isKnown);
  const knownBytes = sum(known.map((content) => sizes[content]));
  const placement = network.nodes.map(({ storage }, node) => {
    const nodeSalt = scramble(salt + scramble(node));
    const turnOf = (content: number): number =>
      (scramble(nodeSalt ^ scramble(content)) >>> 0) / 2 ** 32;
    const taken: number[] = [];
    let room = storage;
    // Only the start of the order matters, so it is sorted in stretches of doubling length.
    for (let left = known, until = storage / knownBytes; room >= 1 && left.length > 0; until *= 2) {
      const stretch = left.filter((content) => turnOf(content) < until);
      for (const content of stretch.sort((a, b) => turnOf(a) - turnOf(b))) {
        if (sizes[content] > room) continue;
        taken.push(content);
        room -= sizes[content];
      }
      left = left.filter((content) => sizes[content] <= room && turnOf(content) >= until);
    }
    return taken.sort((a, b) => a - b);
  });
  return { placement };
}
