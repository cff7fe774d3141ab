import { Delivery } from '../model/delivery.js';
import type { Demand } from '../model/demand.js';
import { bytesOf, emptyPlacement, type Placement } from '../model/placement.js';
import type { Problem, Solution, Solver } from '../placement/problem.js';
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
    const contents = [...solution.placement[node]]
      .sort((a, b) => a - b)
      .filter((content, at, sorted) => content !== sorted[at - 1]);
    const bytes = bytesOf(contents, sizes);
    if (Number.isNaN(bytes)) throw fault(`placed an unknown content on ${id}`);
    if (bytes > storage) throw fault(`placed ${bytes} bytes on ${id}, which stores ${storage}`);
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
export function problemOf(instance: Instance, policy: Policy, demand: Demand): Problem {
  const { network, catalogue } = instance;
  return {
    network,
    delivery: new Delivery(network, policy.delivery),
    sizes: catalogue.sizes.subarray(0, demand.starts.length - 1),
    isKnown: knownWith(instance, (content) => demand.starts[content] < demand.starts[content + 1]),
    demand,
    // Only `load-aware` reads it, and for a trace it takes a pass over all the requests.
    get requestRate() {
      return instance.requestRate();
    },
  };
}

/** Every replication starts from the same placement, unless a variant has another request rate. */
const solved = new WeakMap<Solver, WeakMap<Instance['requestRate'], Promise<Solution>>>();

export async function startingPlacement(instance: Instance, policy: Policy): Promise<Placement> {
  if (policy.kind === 'fixed') return policy.placement;
  const demand = policy.kind === 'placement' ? instance.demand() : undefined;
  if (policy.kind === 'reactive' || !demand) return emptyPlacement(instance.network.nodes.length);
  const byRate = solved.get(policy.solve) ?? new WeakMap<() => unknown, Promise<Solution>>();
  const solution =
    byRate.get(instance.requestRate) ?? solveChecked(policy, problemOf(instance, policy, demand));
  solved.set(policy.solve, byRate.set(instance.requestRate, solution));
  return (await solution).placement;
}
