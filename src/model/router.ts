import { LRUCache } from 'lru-cache';
import type { Network } from './network.js';
import type { IsOpen, PathFinder } from './path-finder.js';
import { routeAlong, type Route } from './routes.js';
import { starPaths } from './star-paths.js';

/** Summed over the routes that are kept. All pairs of 1,000 nodes would be a million routes. */
const MAX_KEPT_HOPS = 1e6;

/** Finds routes on demand, and keeps those used last. An outage makes a new router. */
export class Router {
  readonly paths: PathFinder;
  private readonly kept = new LRUCache<number, Route>({
    maxSize: MAX_KEPT_HOPS,
    sizeCalculation: ({ hops }) => hops.length,
  });

  constructor(
    readonly network: Network,
    private readonly isOpen: IsOpen = () => true,
  ) {
    this.paths = starPaths(network, network.baseStation, isOpen);
  }

  /** From a node, or ORIGIN, to a user in `cell`; undefined where outages leave no way. */
  route(source: number, cell: number): Route | undefined {
    const { network } = this;
    const key = (source + 1) * network.nodes.length + cell;
    let route = this.kept.get(key);
    if (route || !this.isOpen(network.accessChannel(cell))) return route;
    const hops = source === cell ? [] : this.paths.between(source, cell);
    if (hops) this.kept.set(key, (route = routeAlong(network, hops, cell)));
    return route;
  }
}
