import { placeTotals, type Demand } from '../model/demand.js';
import type { LoadContext } from './load-context.js';
import { placedNodes } from './mobility-models.js';
import { builtInModelOf, movesByPosition } from './mobility.js';

/**
 * Per cell, its weight as a home: what `users.homes` gives it, or else its default.
 * @param table The demand that requests are drawn from, whose totals are then the defaults.
 */
export function homesOf(context: LoadContext, table?: Demand): Float64Array {
  const { scope, settings, network } = context;
  const defaults = table ? placeTotals(table, network.nodes.length) : possibleHomes(context);
  return scope.in('users', 'homes').weightsByCell(network, defaults, settings.users?.homes);
}

function possibleHomes(context: LoadContext): Float64Array {
  const { network } = context;
  return movesByPosition(context)
    ? placedNodes(network)
    : Float64Array.from(network.nodes, ({ access }) => (access ? 1 : 0));
}

/** Whether the mobility, and not `users.homes`, decides where synthetic users begin. */
export function mobilityChoosesHomes(context: LoadContext): boolean {
  return context.mobilityTrace !== undefined || builtInModelOf(context)?.ignoresHomes === true;
}
