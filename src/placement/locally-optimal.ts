import { idleTime } from '../model/routes.js';
import { demandByCell } from './cell-demand.js';
import { knapsack } from './knapsack.js';
import type { Problem, Solution } from './problem.js';

/**
 * Each node minimises its own cell's delay without horizontal links, whatever the delivery rule:
 * first the base station (the paper's P5), then the others, given what it holds (P4).
 */
export function locallyOptimal(problem: Problem): Solution {
  const { network, delivery, sizes, demand } = problem;
  const byCell = demandByCell(problem);
  const isAtBaseStation = new Uint8Array(sizes.length);

  function bestFor(node: number): number[] {
    const { contents, pairs } = byCell[node];
    const { local, remote, origin } = delivery.places[node];
    const baseStation = remote.find(({ source }) => source === network.baseStation) ?? local;
    const weights = new Float64Array(contents.length);
    const profits = new Float64Array(contents.length);
    contents.forEach((content, index) => {
      const { fetch } = isAtBaseStation[content] ? baseStation : origin;
      weights[index] = sizes[content];
      profits[index] = demand.weights[pairs[index]] * idleTime(fetch, sizes[content]);
    });
    return knapsack(profits, weights, network.nodes[node].storage).map((index) => contents[index]);
  }

  const atBaseStation = bestFor(network.baseStation);
  for (const content of atBaseStation) isAtBaseStation[content] = 1;
  return {
    placement: byCell.map((_, node) =>
      node === network.baseStation ? atBaseStation : bestFor(node),
    ),
  };
}
