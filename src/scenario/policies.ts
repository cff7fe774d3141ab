import { quote } from '../core/errors.js';
import { evictionPolicies, sizeRules } from '../eviction/policies.js';
import { emptyPlacement } from '../model/placement.js';
import type { DeliveryRule } from '../model/sources.js';
import { byCell } from '../placement/by-cell.js';
import { placementPolicies, type SolverEntry } from '../placement/policies.js';
import type {
  Instance,
  PlacementPolicy,
  Policy,
  ReactivePolicy,
} from '../simulation/experiment.js';
import { EPOCH_KEYS, epochOptionsOf } from './epoch-options.js';
import { entryOf } from './extensions.js';
import type { LoadContext } from './load-context.js';
import { fixedPlacement } from './placement-file.js';
import { policyPluginsOf, type PolicyPlugins } from './plugins.js';
import { associationOf, copiesOf, hopsOf, ruleOf } from './routing-keys.js';
import type { PolicySettings } from './schema/scenario.js';
import type { Scope } from './scope.js';
import { suggestion } from './suggestion.js';

export function isPlacementPolicy({ extensions }: LoadContext, policy: string): boolean {
  return entryOf({ ...placementPolicies, ...extensions.solvers }, policy) !== undefined;
}

export async function policiesOf(context: LoadContext, instance: Instance): Promise<Policy[]> {
  const policies: Policy[] = [];
  for (const [index, settings] of (context.settings.policies ?? []).entries()) {
    const scope = context.scope.in('policies', index);
    const plugins = await policyPluginsOf(context, index, settings, instance.catalogue);
    const policy = await policyOf(context, scope, settings, plugins, instance);
    if (policies.some(({ name }) => name === policy.name)) {
      throw scope.error(
        `Two policies are called ${quote(policy.name)}. Give one a \`name\` of its own.`,
      );
    }
    policies.push(policy);
  }
  return policies;
}

async function policyOf(
  context: LoadContext,
  scope: Scope,
  settings: PolicySettings,
  plugins: PolicyPlugins,
  { catalogue, hasDemand }: Instance,
): Promise<Policy> {
  const { network, extensions } = context;
  const { policy, delivery } = settings;
  const keepOnly = (...keys: string[]): void => {
    const kept = ['policy', 'name', 'delivery', 'hops', 'association', ...plugins.keys, ...keys];
    scope.warnOfUnused(
      Object.keys(settings).filter((key) => !kept.includes(key)),
      `on the policy ${policy}`,
    );
  };
  const solver = solverOf(context, settings, plugins);
  const named = {
    name: plugins.name,
    policy,
    hops: hopsOf(context, scope, settings),
    association: associationOf(context, scope, settings, solver !== undefined),
  };
  const ruleOr = (usual: DeliveryRule): DeliveryRule => ruleOf(scope, settings, usual);

  if (solver) {
    keepOnly(...solver.options, ...EPOCH_KEYS);
    const needsRate = solver.options.includes('rate') && settings.rate === undefined;
    if (needsRate && !context.settings.requests) {
      throw scope.error(
        `${policy} needs a request rate. Add \`rate\` to the policy, like rate: 20/h, or add \`requests\`.`,
      );
    }
    if (solver.options.includes('rate') && context.settings.transfers === 'dedicated') {
      scope.warnHere(
        `${policy} gives up idle time to avoid queues, and dedicated transfers have none, so here it ` +
          'can only be slower than centralized. Compare them under transfers: shared.',
      );
    }
    return {
      ...named,
      kind: 'placement',
      delivery: ruleOr(solver.delivery),
      createSolver: solver.create,
      isStateless: !plugins.createSolver && !solver.options.includes('salt'),
      placesAtEveryEpoch: plugins.createSolver !== undefined,
      createEstimate: plugins.createEstimate,
      ...epochOptionsOf(context, scope, settings, hasDemand),
    };
  }
  const createCaches = plugins.createCaches ?? cachesOf(context, policy);
  if (createCaches) {
    keepOnly('admit', 'admitRelayed', 'copies');
    const { admit = 'on-arrival' } = settings;
    const declines = entryOf(extensions.caches, policy) ? undefined : entryOf(sizeRules, policy);
    return {
      ...named,
      kind: 'reactive',
      delivery: delivery ?? 'neighbour-first',
      createCaches,
      createStrategy: plugins.createStrategy,
      declines,
      seesFuture: policy === 'belady' && !entryOf(extensions.caches, policy),
      admit,
      copies: copiesOf(scope, settings),
    };
  }
  if (policy === 'none') {
    keepOnly();
    return {
      ...named,
      kind: 'fixed',
      delivery: ruleOr('vertical'),
      placement: emptyPlacement(network.nodes.length),
    };
  }
  if (policy === 'fixed') {
    keepOnly('placement');
    const saved = await fixedPlacement(
      scope.in('placement'),
      settings.placement,
      network,
      catalogue,
    );
    return { ...named, kind: 'fixed', delivery: ruleOr('neighbour-first'), placement: saved };
  }
  const tables = {
    ...placementPolicies,
    ...evictionPolicies,
    ...extensions.solvers,
    ...extensions.caches,
  };
  const known = ['none', 'fixed', ...Object.keys(tables)];
  throw scope.error(
    `There is no policy ${quote(policy)}. ${suggestion(policy, known)} ` +
      'For one of your own, name its file, like ./mine.py or ./mine.js.',
  );
}

function solverOf(
  { extensions }: LoadContext,
  settings: PolicySettings,
  plugins: PolicyPlugins,
): (Omit<SolverEntry, 'solve'> & { create: PlacementPolicy['createSolver'] }) | undefined {
  const own = entryOf(extensions.solvers, settings.policy);
  const create = plugins.createSolver ?? (own && (() => own));
  if (create) {
    return {
      delivery: 'neighbour-first',
      options: [],
      async create(run) {
        const solver = await create(run);
        return (problem) => solver(byCell(problem));
      },
    };
  }
  const builtIn = entryOf(placementPolicies, settings.policy);
  return (
    builtIn && {
      ...builtIn,
      create({ streams }) {
        const salt = streams('placement').integer(2 ** 32);
        return (problem) => builtIn.solve(problem, { ...settings, salt });
      },
    }
  );
}

function cachesOf(
  { extensions }: LoadContext,
  policy: string,
): ReactivePolicy['createCaches'] | undefined {
  const own = entryOf(extensions.caches, policy);
  if (own) return () => (storage, onEvict) => own(storage, onEvict);
  const builtIn = entryOf(evictionPolicies, policy);
  if (!builtIn) return undefined;
  return ({ streams }, futureOf) =>
    (storage, onEvict, node) =>
      builtIn(storage, onEvict, {
        random: () => streams('eviction', node),
        future: () => futureOf(node),
      });
}
