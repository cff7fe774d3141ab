import { LRUCache } from 'lru-cache';
import { NONE } from '../core/ids.js';
import type { Network } from './network.js';
import type { IsOpen, PathFinder } from './path-finder.js';
import { routeAlong, type Route } from './routes.js';
import { ShortestPaths } from './shortest-paths.js';
import { starPaths } from './star-paths.js';

/** Summed over the routes that are kept. All pairs of 1,000 nodes would be a million routes. */
const MAX_KEPT_HOPS = 1e6;

/** Finds routes on demand, and keeps those used last. An outage makes a new router. */
export class Router {
  readonly paths: PathFinder;
  private readonly kept = new LRUCache<number, Route>({
    maxSize: MAX_KEPT_HOPS,
    sizeCalculation: ({ hops }) => 1 + hops.length,
  });

  constructor(
    readonly network: Network,
    private readonly isOpen: IsOpen = () => true,
    intact?: Router,
  ) {
    this.paths =
      network.baseStation === undefined
        ? new ShortestPaths(network, isOpen, intact?.paths)
        : starPaths(network, network.baseStation, isOpen);
  }

  /** The router of the same network with only some channels open. */
  restrictedTo(isOpen: IsOpen): Router {
    return new Router(this.network, isOpen, this);
  }

  /** From a node, or ORIGIN, to a user in `cell`; undefined where outages leave no way. */
  route(source: number, cell: number): Route | undefined {
    const { network } = this;
    const key = (source + 1) * network.nodes.length + cell;
    let route = this.kept.get(key);
    if (route) return route;
    const access = network.accessChannel(cell);
    if (access !== NONE && !this.isOpen(access)) return undefined;
    const hops = source === cell ? [] : this.paths.between(source, cell);
    if (hops) this.kept.set(key, (route = routeAlong(network, hops, cell)));
    return route;
  }
}
