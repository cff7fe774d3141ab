import { Delivery } from '../model/delivery.js';
import type { Demand } from '../model/demand.js';
import { bytesOf } from '../model/placement.js';
import type { Problem, Solution, Solver } from '../placement/problem.js';
import type { FixedPolicy, Instance, PlacementPolicy } from './experiment.js';

/** The same solver, which may be a user's, with what it returns sorted and checked. */
export function checkedSolver(name: string, solver: Solver): Solver {
  return async (problem) => checked(name, problem, await solver(problem));
}

function checked(name: string, problem: Problem, solution: Solution): Solution {
  const { network, sizes } = problem;
  const error = (text: string): Error => new Error(`The policy "${name}" ${text}.`);
  if (solution.placement.length !== network.nodes.length) {
    throw error(`must return one list of contents for each of the ${network.nodes.length} nodes`);
  }
  const placement = network.nodes.map(({ id, storage }, node) => {
    const contents = [...solution.placement[node]]
      .sort((a, b) => a - b)
      .filter((content, at, sorted) => content !== sorted[at - 1]);
    const bytes = bytesOf(contents, sizes);
    if (Number.isNaN(bytes)) throw error(`placed an unknown content on ${id}`);
    if (bytes > storage) throw error(`placed ${bytes} bytes on ${id}, which stores ${storage}`);
    return contents;
  });
  return { ...solution, placement };
}

/** Whether a policy may know of a content. The catalogue has upcoming ones before they exist. */
export function knownWith(
  { listedContents, upcomingContents }: Instance,
  wasRequested: (content: number) => boolean,
): (content: number) => boolean {
  return (content) =>
    content < listedContents ||
    content >= listedContents + upcomingContents ||
    wasRequested(content);
}

/** The problem of placing for `demand` in an empty network. */
export function problemOf(
  instance: Instance,
  policy: FixedPolicy | PlacementPolicy,
  demand: Demand,
): Problem {
  const { network, catalogue } = instance;
  return {
    network,
    delivery: new Delivery(network, policy.delivery, policy.hops, demand.zones),
    sizes: catalogue.sizes.subarray(0, demand.starts.length - 1),
    isKnown: knownWith(instance, (content) => demand.starts[content] < demand.starts[content + 1]),
    demand,
    // Only `load-aware` reads it, and for a trace it takes a pass over all the requests.
    get requestRate() {
      return instance.requestRate();
    },
  };
}
