/* The keys of a policy that say who serves its requests and who keeps copies. */
import { deliveryRules, type DeliveryRule } from '../model/sources.js';
import type { Association } from '../model/zones.js';
import type { Copies } from '../routing/copies.js';
import type { LoadContext } from './load-context.js';
import type { PolicySettings } from './schema/scenario.js';
import type { Scope } from './scope.js';

/** Solvers and the static model need a ranking of sources, which not every strategy has. */
export function ruleOf(
  scope: Scope,
  { delivery }: PolicySettings,
  usual: DeliveryRule,
): DeliveryRule {
  const rule = deliveryRules.find((rule) => rule === (delivery ?? usual));
  if (rule) return rule;
  throw scope
    .in('delivery')
    .error(`Only reactive policies can use this. Choose from: ${deliveryRules.join(', ')}.`);
}

export function hopsOf(
  { network }: LoadContext,
  scope: Scope,
  { hops = 1 }: PolicySettings,
): number {
  if (hops === 1 || network.baseStation === undefined) return hops === 'all' ? Infinity : hops;
  throw scope
    .in('hops')
    .error(
      'With a `baseStation`, a node is served only over its own links. For longer paths, give the ' +
        'topology `gateways` instead.',
    );
}

export function copiesOf(scope: Scope, { delivery, copies, admitRelayed }: PolicySettings): Copies {
  if (delivery === 'hash')
    scope.warnOfUnused(['copies', 'admitRelayed', 'hops'], 'with delivery: hash');
  else if (delivery === 'vertical') scope.warnOfUnused(['hops'], 'with delivery: vertical');
  if (copies !== undefined) scope.warnOfUnused(['admitRelayed'], 'beside `copies`');
  return copies ?? (admitRelayed === false ? 'edge' : 'everywhere');
}

export function associationOf(
  { network, settings }: LoadContext,
  scope: Scope,
  { association = 'nearest', delivery, policy, reserve }: PolicySettings,
  solves: boolean,
): Association {
  const placed = network.cells.filter((cell) => network.nodes[cell].position);
  if (association === 'nearest') return association;
  if (placed.length === 0 || delivery === 'hash') {
    scope.warnOfUnused(
      ['association'],
      placed.length === 0 ? 'because no cell has a `position`' : 'with delivery: hash',
    );
    return 'nearest';
  }
  if (placed.some((cell) => network.nodes[cell].range === undefined)) {
    scope
      .in('association')
      .warnHere(
        'A node without a `range` or `access.rates` reaches every user, however far. Give each one.',
      );
  }
  if (policy === 'load-aware') {
    scope
      .in('association')
      .warnHere('load-aware places by the nearest node, so it does not plan for the overlap.');
  }
  if ((reserve ?? settings.epochs?.reserve) === 'auto' && solves) {
    scope
      .in(reserve ? 'reserve' : 'association')
      .warnHere(
        'reserve: auto judges by the nearest node alone, so it can reserve too much where cells overlap. Compare it with reserve: 0.',
      );
  }
  return association;
}
