import { NONE } from '../core/ids.js';
import type { PlaceRoute } from '../model/delivery.js';
import { Holdings, type Placement } from '../model/placement.js';
import type { Problem } from './problem.js';
import { RouteTable } from './working-placement/route-table.js';
import { NO_PAIRS, ServedPairs } from './working-placement/served-pairs.js';

/**
 * A placement that changes one copy at a time and knows what each copy is worth in the static
 * model. A query costs as much as the nonzero pairs that the copy can serve.
 */
export class WorkingPlacement {
  /** Read it freely, but change it only through `toggle`. */
  readonly holdings: Holdings;
  /** Per content, how often it has been toggled. Its savings stay valid while this stands still. */
  readonly versions: Int32Array;
  /** Keeps the lists that `saving` and `toggle` accept. */
  readonly servedPairs: ServedPairs;
  /** Per pair of the demand, the id of the route that serves it, or of one as fast. */
  private readonly serving: Int32Array;
  private readonly routes: RouteTable;

  constructor(
    readonly problem: Problem,
    placement: Placement = [],
  ) {
    const { network, sizes, demand } = problem;
    this.holdings = new Holdings(network.nodes.length, sizes.length, placement);
    this.versions = new Int32Array(sizes.length);
    this.servedPairs = new ServedPairs(problem);
    this.routes = new RouteTable(problem, this.holdings);
    this.serving = new Int32Array(demand.places.length);
    for (let content = 0; content + 1 < demand.starts.length; content++) {
      for (let pair = demand.starts[content]; pair < demand.starts[content + 1]; pair++) {
        this.serving[pair] = this.routes.select(demand.places[pair], content);
      }
    }
  }

  /** How long the pair's content, of `bytes`, now takes to reach the pair's node. */
  fetchTime(pair: number, bytes: number): number {
    return this.routes.time(this.serving[pair], bytes);
  }

  /**
   * The total delay without this copy minus that with it, whether or not the node holds it now.
   * Under `neighbour-first` it can be negative.
   * @param list The copy's kept list in `servedPairs`, which spares a search.
   */
  saving(node: number, content: number, list = NONE): number {
    if (list === NO_PAIRS) return 0;
    this.flip(node, content);
    const fall = this.reroute(node, content, list, false);
    this.flip(node, content);
    return this.holdings.holds(node, content) ? -fall : fall;
  }

  /**
   * Adds or removes a copy, and returns by how much the total delay falls.
   * @param onReroute Called for each pair that gets another source, with its former route.
   */
  toggle(
    node: number,
    content: number,
    list = NONE,
    onReroute?: (former: PlaceRoute) => void,
  ): number {
    this.versions[content]++;
    this.flip(node, content);
    return this.reroute(node, content, list, true, onReroute);
  }

  private flip(node: number, content: number): void {
    if (this.holdings.holds(node, content)) this.holdings.remove(node, content);
    else this.holdings.add(node, content);
  }

  /**
   * Finds the pairs whose route a flip has changed, and returns the fall in total delay.
   * @param isLasting Whether they keep their new routes.
   */
  private reroute(
    node: number,
    content: number,
    list: number,
    isLasting: boolean,
    onReroute?: (former: PlaceRoute) => void,
  ): number {
    const { weights } = this.problem.demand;
    const { serving, servedPairs, routes } = this;
    const { entries } = servedPairs;
    const bytes = this.problem.sizes[content];
    const isAdded = this.holdings.holds(node, content);
    let fall = 0;
    let entry = list === NONE ? servedPairs.find(node, content) : list;
    for (; entries[entry] !== NONE; entry += 2) {
      const pair = entries[entry];
      const fromNode = entries[entry + 1];
      const former = serving[pair];
      let route = former;
      if (isAdded) route = routes.afterAdding(fromNode, former, content, bytes);
      else if (former === fromNode) route = routes.select(routes.places[former], content);
      if (route === former) continue;
      fall += weights[pair] * (routes.time(former, bytes) - routes.time(route, bytes));
      if (!isLasting) continue;
      onReroute?.(this.problem.delivery.routes[former]);
      serving[pair] = route;
    }
    return fall;
  }
}
