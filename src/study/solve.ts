import { sum } from '../core/arrays.js';
import type { Warn } from '../core/errors.js';
import { ratio } from '../core/statistics.js';
import type { DeliveryRule } from '../model/delivery.js';
import { bytesOf } from '../model/placement.js';
import { staticFigures, type StaticFigures } from '../model/static-model.js';
import { trafficOf } from '../model/traffic.js';
import type { Solution } from '../placement/problem.js';
import type { Scenario } from '../scenario/load.js';
import type { NamedPlacement } from '../scenario/placement-file.js';
import type { FixedPolicy, PlacementPolicy } from '../simulation/experiment.js';
import { problemOf, solveChecked } from '../simulation/solving.js';
import { headingOf, type Heading } from './heading.js';
import { outlineOf, type NetworkOutline } from './run-results.js';

/** The static model's figures. Delays are seconds, and null where there is no demand. */
export interface SolvedFigures extends Omit<StaticFigures, 'requests'> {
  readonly hitRate: number | null;
}

export interface SolvedPolicy extends SolvedFigures {
  readonly name: string;
  readonly policy: string;
  readonly delivery: DeliveryRule;
  /** Proven, on `meanDelay` under this delivery rule; null where the policy proves none. */
  readonly lowerBound: number | null;
  /** How far `meanDelay` lies above the best bound of any policy with this rule, as a share of it. */
  readonly gap: number | null;
  readonly distinctContents: number;
  /** The solver's own counts, such as rounds and messages. */
  readonly work: Readonly<Record<string, number>>;
  readonly nodes: readonly (SolvedFigures & {
    readonly id: string;
    readonly contents: number;
    readonly usedBytes: number;
  })[];
  readonly placement: NamedPlacement;
}

export interface SolveResults extends Heading<'jocad-solve'> {
  readonly policies: readonly SolvedPolicy[];
  readonly network: NetworkOutline;
}

type StaticPolicy = FixedPolicy | PlacementPolicy;

/** The scenario's policies that have a placement. A reactive cache has none. */
export function staticPolicies({ policies, document }: Scenario): StaticPolicy[] {
  const placing = policies.filter((policy) => policy.kind !== 'reactive');
  if (placing.length > 0) return placing;
  throw document.fault(
    ['policies'],
    'None of them has a placement to solve for. Add one, or pass --policy centralized.',
  );
}

export function warnOfReactivePolicies({ policies }: Scenario, warn: Warn): void {
  for (const { name } of policies.filter(({ kind }) => kind === 'reactive')) {
    warn(`${name} is left out, because a reactive cache has no placement to solve for.`);
  }
}

/** Places for the scenario's demand with each policy, and evaluates the static model. */
export async function solveScenario(
  scenario: Scenario,
  onSolved?: (policy: SolvedPolicy) => void,
): Promise<SolveResults> {
  const solved: SolvedPolicy[] = [];
  for (const policy of staticPolicies(scenario)) {
    solved.push(await solvePolicy(scenario, policy));
    onSolved?.(solved[solved.length - 1]);
  }
  const policies = solved.map((policy) => {
    const bounds = solved.map(
      (other) => (other.delivery === policy.delivery && other.lowerBound) || 0,
    );
    return { ...policy, gap: gapOf(policy.meanDelay, Math.max(...bounds)) };
  });
  return {
    ...headingOf('jocad-solve', scenario),
    policies,
    network: outlineOf(scenario.instance.network),
  };
}

export async function solvePolicy(scenario: Scenario, policy: StaticPolicy): Promise<SolvedPolicy> {
  const { network, catalogue } = scenario.instance;
  const problem = problemOf(scenario.instance, policy, scenario.staticDemand());
  const solution: Solution = policy.kind === 'fixed' ? policy : await solveChecked(policy, problem);
  const { placement, lowerBound = null, work = {} } = solution;
  const traffic = trafficOf(problem.delivery, catalogue.sizes, problem.demand, placement);
  const figuresOf = (cell?: number): SolvedFigures => {
    const { meanDelay, totalDelay, localHitRate, globalHitRate, backhaulShare } = staticFigures(
      network,
      traffic,
      cell,
    );
    const hitRate = localHitRate === null ? null : sum([localHitRate, globalHitRate ?? 0]);
    return { meanDelay, totalDelay, localHitRate, globalHitRate, hitRate, backhaulShare };
  };
  const figures = figuresOf();
  return {
    name: policy.name,
    policy: policy.policy,
    delivery: policy.delivery,
    ...figures,
    // The solver sums in another order, which must not lift a tight bound above the delay.
    lowerBound: lowerBound && figures.meanDelay && withinRounding(lowerBound, figures.meanDelay),
    gap: gapOf(figures.meanDelay, lowerBound ?? 0),
    distinctContents: new Set(placement.flat()).size,
    work,
    nodes: network.nodes.map(({ id }, node) => ({
      id,
      ...figuresOf(node),
      contents: placement[node].length,
      usedBytes: bytesOf(placement[node], catalogue.sizes),
    })),
    placement: Object.fromEntries(
      network.nodes.map(({ id }, node) => [
        id,
        placement[node].map((content) => catalogue.ids.name(content)),
      ]),
    ),
  };
}

function withinRounding(bound: number, delay: number): number {
  return bound > delay && bound < delay * (1 + 1e-12) ? delay : bound;
}

function gapOf(meanDelay: number | null, bound: number): number | null {
  return meanDelay === null ? null : ratio(Math.max(0, meanDelay - bound), bound);
}
