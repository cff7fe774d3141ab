import { range } from '../core/arrays.js';
import { Holdings } from '../model/placement.js';
import { idleTime, nodeAfter, pathAlong } from '../model/routes.js';
import { knapsack } from './knapsack.js';
import { demandByNode } from './node-demand.js';
import type { Problem, Solution } from './problem.js';

/**
 * Each node minimises its own users' delay without horizontal links, whatever the delivery rule. They
 * take turns from the origin down, each given what those above it hold: in the paper's star first the
 * base station (P5), then the others (P4).
 */
export function locallyOptimal(problem: Problem): Solution {
  const { network, delivery, sizes } = problem;
  const byNode = demandByNode(problem);
  const holdings = new Holdings(network.nodes.length, sizes.length);
  const pathTo = (node: number): readonly number[] => delivery.places[node].origin.fetch.hops;

  for (const node of range(byNode.length).sort((a, b) => pathTo(a).length - pathTo(b).length)) {
    const { contents, weights } = byNode[node];
    // From the origin, from the first node of its path, and so on.
    const paths = pathTo(node).map((_, hop) => {
      const path = pathAlong(network, pathTo(node).slice(hop));
      return network.roundTrip ? { ...path, latency: 2 * path.latency } : path;
    });
    const profits = Float64Array.from(contents, (content, index) => {
      let from = paths.length - 1;
      while (from > 0 && !holdings.holds(nodeAfter(network, paths[0], from), content)) from--;
      return weights[index] * idleTime(paths[from], sizes[content]);
    });
    const bytes = Float64Array.from(contents, (content) => sizes[content]);
    for (const index of knapsack(profits, bytes, network.nodes[node].storage))
      holdings.add(node, contents[index]);
  }
  return { placement: holdings.toPlacement() };
}
