import { DemandBuilder, forEachPair, type Demand } from '../model/demand.js';
import { nodeAfter } from '../model/routes.js';
import { demandByPlace, type PlaceDemand } from './place-demand.js';
import type { Problem } from './problem.js';

/**
 * What each node of a baseline goes by: the demand of its own cell, or for a cache without users
 * that of all the cells whose path from the origin passes it.
 */
export function demandByNode(problem: Problem): PlaceDemand[] {
  const { cells, nodes } = problem.network;
  const demand = cells.length === nodes.length ? problem.demand : withPassingDemand(problem);
  return demandByPlace({ ...problem, demand }).slice(0, nodes.length);
}

function withPassingDemand({ network, delivery, demand }: Problem): Demand {
  const { nodes } = network;
  const counting = delivery.places.map(({ origin }) => {
    const passed = origin.fetch.hops.map((_, hop) => nodeAfter(network, origin, hop + 1));
    return passed.filter(
      (node) => node === origin.cell || (!nodes[node].access && nodes[node].storage > 0),
    );
  });
  const builder = new DemandBuilder(nodes.length);
  forEachPair(demand, (place, content, weight) => {
    for (const node of counting[place]) builder.add(node, content, weight);
  });
  return builder.build(demand.starts.length - 1);
}
