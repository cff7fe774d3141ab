import { Delivery } from '../model/delivery.js';
import type { Demand } from '../model/demand.js';
import { bytesOf, emptyPlacement, type Placement } from '../model/placement.js';
import type { Problem, Solution } from '../placement/problem.js';
import type { Instance, PlacementPolicy, Policy } from './experiment.js';

/** Runs a policy's solver, which may be a library user's, and checks what it returns. */
export async function solveChecked(policy: PlacementPolicy, problem: Problem): Promise<Solution> {
  const solution = await policy.solve(problem);
  const { network, sizes } = problem;
  const fault = (text: string): Error => new Error(`The policy "${policy.name}" ${text}.`);
  if (solution.placement.length !== network.nodes.length) {
    throw fault(`must return one list of contents for each of the ${network.nodes.length} nodes`);
  }
  const placement = network.nodes.map(({ id, storage }, node) => {
    const contents = [...new Set(solution.placement[node])].sort((a, b) => a - b);
    const bytes = bytesOf(contents, sizes);
    if (Number.isNaN(bytes)) throw fault(`placed an unknown content on ${id}`);
    if (bytes > storage) throw fault(`placed ${bytes} bytes on ${id}, which stores ${storage}`);
    return contents;
  });
  return { ...solution, placement };
}

/** The problem of placing for `demand` in an empty network. */
export function problemOf(instance: Instance, policy: Policy, demand: Demand): Problem {
  const { network, catalogue } = instance;
  return {
    network,
    delivery: new Delivery(network, policy.delivery),
    sizes: catalogue.sizes.subarray(0, demand.starts.length - 1),
    demand,
    // Only `load-aware` reads it, and for a trace it takes a pass over all the requests.
    get requestRate() {
      return instance.requestRate();
    },
  };
}

/** The placements that runs start from are the same in every replication. */
const solved = new WeakMap<Policy, WeakMap<Demand, Promise<Solution>>>();

export async function startingPlacement(instance: Instance, policy: Policy): Promise<Placement> {
  if (policy.kind === 'fixed') return policy.placement;
  const demand = policy.kind === 'placement' ? instance.demand() : undefined;
  if (policy.kind === 'reactive' || !demand) return emptyPlacement(instance.network.nodes.length);
  const byDemand = solved.get(policy) ?? new WeakMap<Demand, Promise<Solution>>();
  const solution =
    byDemand.get(demand) ?? solveChecked(policy, problemOf(instance, policy, demand));
  solved.set(policy, byDemand.set(demand, solution));
  return (await solution).placement;
}
