import { Delivery } from '../model/delivery.js';
import { DemandBuilder, forEachPair } from '../model/demand.js';
import type { Problem } from './problem.js';

/** The problem as a policy sees it that knows no zones: every request counts for its own cell. */
export function byCell(problem: Problem): Problem {
  const { network, delivery, demand } = problem;
  if (delivery.places.length === network.nodes.length) return problem;
  const builder = new DemandBuilder(network.nodes.length);
  forEachPair(demand, (place, content, weight) =>
    builder.add(delivery.places[place].origin.cell, content, weight),
  );
  return {
    ...problem,
    delivery: new Delivery(network, delivery.rule, delivery.hops),
    demand: builder.build(demand.starts.length - 1),
  };
}
