import { ORIGIN } from '../model/network.js';
import { idleTime, type Route } from '../model/routes.js';
import type { Lookup, NetworkView, StrategyFactory } from '../routing/strategy.js';
import type { RunContext } from '../simulation/run-context.js';
import { shown } from './answers.js';
import { UserCodeError } from './failure.js';
import { openPart } from './open-part.js';
import type { Plugin } from './user-code.js';

/** One run's routing strategy, from a part that chooses the source of each request. */
export async function pluginStrategy(plugin: Plugin, run: RunContext): Promise<StrategyFactory> {
  const { part, fail } = await openPart(plugin, 'routing', run);
  const choose = (lookup: Lookup, routes: readonly Route[]): Route => {
    const { cell, content, remaining: size } = lookup;
    const sources = routes.map((route) => ({ node: route.source, delay: idleTime(route, size) }));
    const answer = part.route({ time: run.clock.time, cell, content, size, sources });
    const route = routes.find(({ source }) => source === answer);
    if (route) return route;
    throw new UserCodeError(
      `\`route\` returned ${shown(answer)}. It must return the \`node\` of one of ` +
        `\`lookup.sources\`, which are ${routes.map(({ source }) => source).join(', ')}.`,
    );
  };
  return ({ copies }) =>
    (lookup, view) => {
      const routes = openRoutes(lookup, view);
      if (routes.length === 0) return undefined;
      try {
        const route = choose(lookup, routes);
        return { route, offers: copies(route, lookup) };
      } catch (error) {
        return fail(error);
      }
    };
}

/** Fastest first. Ties go to the node listed first, and the origin comes last. */
function openRoutes(
  { cell, content, remaining }: Lookup,
  { router, holders }: NetworkView,
): Route[] {
  const holding = [...router.network.nodes.keys()].filter((node) => holders.holds(node, content));
  return [...holding, ORIGIN]
    .flatMap((source) => router.route(source, cell) ?? [])
    .sort((a, b) => idleTime(a, remaining) - idleTime(b, remaining));
}
