import { NONE } from '../core/ids.js';
import { ORIGIN } from '../model/network.js';
import type { Holders } from '../model/placement.js';
import type { Router } from '../model/router.js';
import type { Route } from '../model/routes.js';
import { isUsualSize, SourceRanking, sourcesOf, type DeliveryRule } from '../model/sources.js';
import type { Lookup, Plan, RoutingStrategy, StrategyFactory } from './strategy.js';

/** A cell with more sources than this leaves their routes to the router, which bounds them. */
const MAX_OWN_ROUTES = 64;

/** Fewer routes than this stay in the processor's cache by themselves. */
const MIN_PREFETCHED_ROUTES = 2000;

/** Sends each request to the holder that a delivery rule ranks first. */
export function bestHolder(rule: DeliveryRule): StrategyFactory {
  return ({ copies, hops }) => {
    let table: SourceTable | undefined;
    const plan = {} as { -readonly [Key in keyof Plan]: Plan[Key] };
    const strategy: RoutingStrategy = (lookup, { router, holders }) => {
      if (table?.router !== router) table = new SourceTable(router, rule, hops);
      const route = table.select(lookup, holders);
      if (!route) return undefined;
      plan.route = route;
      plan.offers = copies(route, lookup);
      return plan;
    };
    strategy.prefetch = (cells, contents, holders) => table?.prefetch(cells, contents, holders);
    return strategy;
  };
}

/** Each cell's sources over one router, ranked at the cell's first request. */
class SourceTable {
  private readonly rankings: (SourceRanking | undefined)[];
  /**
   * The cells' orders that hold for all usual sizes, end to end, since separate lists would each miss
   * the processor's cache. `spans` has each cell's start and end, which are equal if it has none.
   */
  private readonly spans: Int32Array;
  private readonly sources: number[] = [];
  private readonly routes: Route[] = [];
  private prefetched = new Int32Array(0);

  constructor(
    readonly router: Router,
    private readonly rule: DeliveryRule,
    private readonly hops: number,
  ) {
    this.rankings = router.network.nodes.map(() => undefined);
    this.spans = new Int32Array(2 * this.rankings.length);
  }

  select({ cell, content, remaining }: Lookup, holders: Holders): Route | undefined {
    const at = isUsualSize(remaining) ? this.firstHolder(cell, content, holders) : NONE;
    if (at !== NONE) return this.routes[at];
    const ranking = (this.rankings[cell] ??= this.rank(cell));
    const index = ranking.select(content, remaining, holders);
    return index === NONE ? undefined : this.router.route(ranking.sources[index], cell);
  }

  prefetch(cells: Int32Array, contents: Int32Array, holders: Holders): void {
    const { routes } = this;
    if (routes.length < MIN_PREFETCHED_ROUTES) return;
    if (this.prefetched.length < cells.length) this.prefetched = cells.slice();
    const { prefetched } = this;
    for (let at = 0; at < cells.length; at++)
      prefetched[at] = Math.max(0, this.firstHolder(cells[at], contents[at], holders));
    for (let at = 0; at < cells.length; at++) prefetched[at] = routes[prefetched[at]].hops[0];
  }

  /** An index into `sources`, or NONE if the cell has no order there, or no source in it. */
  private firstHolder(cell: number, content: number, holders: Holders): number {
    const { spans, sources } = this;
    for (let at = spans[2 * cell]; at < spans[2 * cell + 1]; at++)
      if (sources[at] === ORIGIN || holders.holds(sources[at], content)) return at;
    return NONE;
  }

  private rank(cell: number): SourceRanking {
    const { router, sources } = this;
    const ranking = new SourceRanking(sourcesOf(router, cell, this.rule, this.hops));
    const { fixedOrder = [] } = ranking;
    if (fixedOrder.length > MAX_OWN_ROUTES) return ranking;
    this.spans.set([sources.length, sources.length + fixedOrder.length], 2 * cell);
    for (const index of fixedOrder) {
      sources.push(ranking.sources[index]);
      this.routes.push(router.route(ranking.sources[index], cell) as Route);
    }
    return ranking;
  }
}
