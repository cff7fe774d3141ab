import { range } from '../core/arrays.js';
import { firstFit } from './first-fit.js';
import { demandByNode } from './node-demand.js';
import type { Problem, Solution } from './problem.js';

/** Each node caches what its own cell asks for most often: the highest frequency of access. */
export function mostFoa(problem: Problem): Solution {
  const { network, sizes } = problem;
  const placement = demandByNode(problem).map(({ contents, weights }, node) => {
    const mostAskedFirst = range(contents.length)
      .sort((a, b) => weights[b] - weights[a])
      .map((index) => contents[index]);
    return firstFit(mostAskedFirst, sizes, network.nodes[node].storage);
  });
  return { placement };
}
