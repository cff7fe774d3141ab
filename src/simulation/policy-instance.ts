import type { Future } from '../eviction/cache.js';
import type { Demand } from '../model/demand.js';
import { emptyPlacement, type Placement } from '../model/placement.js';
import type { Solution, Solver } from '../placement/problem.js';
import { copyRuleOf, noCopies, type Copies } from '../routing/copies.js';
import { routingStrategies, type StrategyName } from '../routing/strategies.js';
import type { RoutingStrategy } from '../routing/strategy.js';
import { countedDemand } from './counted-demand.js';
import { estimators } from './epochs/estimators.js';
import type {
  Experiment,
  Instance,
  NodeCacheFactory,
  PlacementPolicy,
  Policy,
} from './experiment.js';
import { withoutReserve } from './reserve/split.js';
import type { RunContext } from './run-context.js';
import { checkedSolver, problemOf } from './solving.js';

/** A policy as one run has it. Nothing in it is shared with another run. */
export interface PolicyInstance {
  /** What the nodes hold at the start. */
  readonly placement: Placement;
  readonly strategy: RoutingStrategy;
  /** Of a placement policy. */
  readonly solver?: Solver;
  readonly estimate?: (counted: Demand) => Demand;
  /** Of a reactive policy. */
  readonly createCache?: NodeCacheFactory;
}

export async function instantiate(
  experiment: Experiment,
  policy: Policy,
  context: RunContext,
  futureOf: (node: number) => Future,
): Promise<PolicyInstance> {
  const { network } = experiment;
  const copies = copiesOf(policy);
  const own = policy.kind === 'reactive' ? await policy.createStrategy?.(context) : undefined;
  const strategy = (own ?? routingStrategies[policy.delivery as StrategyName])({
    network,
    hops: policy.hops,
    copies:
      copies === undefined ? noCopies : copyRuleOf(copies, network, context.streams('copies')),
  });
  const empty = emptyPlacement(experiment.network.nodes.length);
  if (policy.kind === 'fixed') return { strategy, placement: policy.placement };
  if (policy.kind === 'reactive')
    return {
      strategy,
      placement: empty,
      createCache: await policy.createCaches(context, futureOf),
    };
  const solver = checkedSolver(policy.name, await policy.createSolver(context));
  const solution = await startingSolution(experiment, policy, solver, context.replication);
  const estimate =
    policy.estimator === 'window' ? await policy.createEstimate?.(context) : undefined;
  return { strategy, solver, estimate, placement: solution?.placement ?? empty };
}

function copiesOf(policy: Policy): Copies | undefined {
  if (policy.kind === 'reactive') return policy.copies;
  return policy.kind === 'placement' && policy.reserve !== 0 ? 'everywhere' : undefined;
}

type ByRate = WeakMap<Instance['requestRate'], Solution | Promise<Solution>>;

/** A stateless policy is solved once for all replications, unless a variant has another rate. */
const solved = new WeakMap<PlacementPolicy['createSolver'], ByRate>();

async function startingSolution(
  experiment: Experiment,
  policy: PlacementPolicy,
  solver: Solver,
  replication: number,
): Promise<Solution | undefined> {
  const instance = { ...experiment, network: withoutReserve(experiment.network, policy.reserve) };
  // Under `nearest`, rings add the same delay to every placement.
  const zonesOf = policy.association === 'holder' ? 'holder' : undefined;
  if (estimators[policy.estimator].period === 'whole') {
    const measured = countedDemand(experiment, zonesOf, {
      replication,
      from: experiment.start + experiment.warmup,
    });
    return measured.total > 0 ? solver(problemOf(instance, policy, measured)) : undefined;
  }
  if (policy.initial === 'empty') return undefined;
  const demand = instance.demand(zonesOf);
  if (!demand) return undefined;
  const byRate: ByRate = solved.get(policy.createSolver) ?? new WeakMap();
  const solution = byRate.get(instance.requestRate) ?? solver(problemOf(instance, policy, demand));
  if (policy.isStateless)
    solved.set(policy.createSolver, byRate.set(instance.requestRate, solution));
  return solution;
}
