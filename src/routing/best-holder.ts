import { NONE } from '../core/ids.js';
import type { Router } from '../model/router.js';
import type { Route } from '../model/routes.js';
import { SourceRanking, sourcesOf, type DeliveryRule, type Source } from '../model/sources.js';
import type { Plan, StrategyFactory } from './strategy.js';

/** A cell with more sources than this leaves their routes to the router, which bounds them. */
const MAX_OWN_ROUTES = 64;

interface CellSources {
  readonly ranking: SourceRanking;
  /** In the order of the ranking's sources. */
  readonly routes: readonly Route[] | undefined;
}

/** Sends each request to the holder that a delivery rule ranks first. */
export function bestHolder(rule: DeliveryRule): StrategyFactory {
  return ({ copies, hops }) => {
    let rankedFor: Router | undefined;
    let byCell: (CellSources | undefined)[] = [];
    const plan = {} as { -readonly [Key in keyof Plan]: Plan[Key] };
    return (lookup, { router, holders }) => {
      if (router !== rankedFor) byCell = (rankedFor = router).network.nodes.map(() => undefined);
      const { cell, content, remaining } = lookup;
      const { ranking, routes } = (byCell[cell] ??= routed(
        router,
        cell,
        sourcesOf(router, cell, rule, hops),
      ));
      const index = ranking.select(content, remaining, holders);
      if (index === NONE) return undefined;
      plan.route = routes ? routes[index] : (router.route(ranking.sources[index], cell) as Route);
      plan.offers = copies(plan.route, lookup);
      return plan;
    };
  };
}

function routed(router: Router, cell: number, sources: readonly Source[]): CellSources {
  const routes =
    sources.length > MAX_OWN_ROUTES
      ? undefined
      : sources.map(({ source }) => router.route(source, cell) as Route);
  return { ranking: new SourceRanking(sources), routes };
}
