import type { Warn } from '../core/errors.js';
import { ratio } from '../core/statistics.js';
import { addTail } from '../model/demand-tail.js';
import { bytesOf } from '../model/placement.js';
import { staticFigures } from '../model/static-model.js';
import { trafficByCell, trafficOf, type Traffic } from '../model/traffic.js';
import type { Problem, Solution } from '../placement/problem.js';
import { valueOfStorage } from '../placement/storage-value.js';
import type { LoadedScenario } from '../scenario/load.js';
import type { FixedPolicy, PlacementPolicy } from '../simulation/experiment.js';
import { emptyPlacementWarnings } from '../simulation/holding-warnings.js';
import { withRunContext } from '../simulation/run-context.js';
import { checkedSolver, problemOf } from '../simulation/solving.js';
import { headingOf, studyWarnings } from './heading.js';
import { outlineOf } from './network-outline.js';
import { isSameDelivery, reachOf } from './reach.js';
import type { SolvedFigures, SolvedPolicy, SolveResults } from './solve-results.js';

type StaticPolicy = FixedPolicy | PlacementPolicy;

/** The scenario's policies that have a placement. A reactive cache has none. */
export function staticPolicies({ policies, document }: LoadedScenario): StaticPolicy[] {
  const placing = policies.filter((policy) => policy.kind !== 'reactive');
  if (placing.length > 0) return placing;
  throw document.error(
    ['policies'],
    'None of them has a placement to solve for. Add one, or pass --policy centralized.',
  );
}

/** Names what the static model leaves out of the scenario's policies and requests. */
export function warnOfStaticLimits(
  { policies, settings, document }: LoadedScenario,
  warn: Warn,
): void {
  for (const { name } of policies.filter(({ kind }) => kind === 'reactive')) {
    warn(`${name} is left out, because a reactive cache has no placement to solve for.`);
  }
  for (const policy of policies) {
    if (policy.kind === 'placement' && policy.reserve !== 0)
      warn(
        `${policy.name} places for all the storage: a reserve has no effect on the static model.`,
      );
  }
  for (const key of ['drift', 'newContents', 'flashCrowds'] as const) {
    if (!settings.requests?.[key] || settings.requests.trace !== undefined) continue;
    const text = 'This has no effect on the static model, which has the demand of the start alone.';
    warn(document.located(['requests', key], text));
  }
}

/** Places for the scenario's demand with each policy, and evaluates the static model. */
export async function solveScenario(
  scenario: LoadedScenario,
  onSolved?: (policy: SolvedPolicy) => void,
): Promise<SolveResults> {
  const placing = staticPolicies(scenario);
  const warnings = studyWarnings(scenario);
  warnOfStaticLimits(scenario, warnings.warn);
  const solved: SolvedPolicy[] = [];
  for (const policy of placing) {
    solved.push(await solvePolicy(scenario, policy));
    onSolved?.(solved[solved.length - 1]);
  }
  const policies = solved.map((policy) => {
    const bounds = solved.map((other) => (isSameDelivery(other, policy) && other.lowerBound) || 0);
    return { ...policy, gap: gapOf(policy.meanDelay, Math.max(...bounds)) };
  });
  return {
    ...headingOf('jocad-solve', scenario, warnings.list()),
    policies,
    network: outlineOf(scenario.instance.network),
  };
}

export async function solvePolicy(
  scenario: LoadedScenario,
  policy: StaticPolicy,
): Promise<SolvedPolicy> {
  const { network, catalogue } = scenario.instance;
  const problem = problemOf(scenario.instance, policy, scenario.staticDemand(policy.association));
  const solution: Solution =
    policy.kind === 'fixed' ? policy : await solveOnce(scenario, policy, problem);
  const { placement, work = {} } = solution;
  const { delivery, demand } = problem;
  const traffic = trafficOf(delivery, catalogue.sizes, demand, placement);
  let lowerBound = solution.lowerBound ?? null;
  if (demand.tail) {
    const tailBound = addTail(traffic, delivery, catalogue.sizes, demand, solution);
    lowerBound &&= (lowerBound * demand.total + tailBound) / staticFigures(traffic).requests;
  }
  const figures = figuresOf(traffic);
  const savings = valueOfStorage(problem, placement, 1e9);
  const { requests } = staticFigures(traffic);
  const byCell = trafficByCell(network, traffic);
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
    ...reachOf(policy),
    nodes: network.nodes.map(({ id }, node) => ({
      id,
      ...figuresOf(byCell[node]),
      contents: placement[node].length,
      usedBytes: bytesOf(placement[node], catalogue.sizes),
      savingPerGigabyte: savings[node] === null ? null : ratio(savings[node], requests),
    })),
    placement: Object.fromEntries(
      network.nodes.map(({ id }, node) => [
        id,
        placement[node].map((content) => catalogue.ids.name(content)),
      ]),
    ),
    warnings: placement.some(({ length }) => length > 0)
      ? []
      : emptyPlacementWarnings(scenario.instance, policy, whyEmpty(problem)),
  };
}

function solveOnce(
  { settings }: LoadedScenario,
  policy: PlacementPolicy,
  problem: Problem,
): Promise<Solution> {
  return withRunContext({ seed: settings.seed, replication: 0, clock: { time: 0 } }, async (run) =>
    checkedSolver(policy.name, await policy.createSolver(run))(problem),
  );
}

function figuresOf(traffic: Traffic): SolvedFigures {
  const { meanDelay, totalDelay, localHitRate, globalHitRate, backhaulShare } =
    staticFigures(traffic);
  const hitRate = localHitRate === null ? null : localHitRate + (globalHitRate ?? 0);
  return { meanDelay, totalDelay, localHitRate, globalHitRate, hitRate, backhaulShare };
}

function whyEmpty({ demand }: Problem): string | undefined {
  return demand.total === 0 ? 'the demand is all 0' : undefined;
}

function withinRounding(bound: number, delay: number): number {
  return bound > delay && bound < delay * (1 + 1e-12) ? delay : bound;
}

function gapOf(meanDelay: number | null, bound: number): number | null {
  return meanDelay === null ? null : ratio(Math.max(0, meanDelay - bound), bound);
}
