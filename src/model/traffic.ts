import type { Delivery } from './delivery.js';
import { forEachPair, type Demand } from './demand.js';
import type { Network } from './network.js';
import { Holdings, type Placement } from './placement.js';
import type { Route } from './routes.js';

export interface RouteTraffic {
  readonly route: Route;
  requests: number;
  bytes: number;
}

/** What each route carries. Both delay models depend on nothing else. */
export type Traffic = readonly RouteTraffic[];

/** Routes every pair of `demand`, where a weight counts as that many requests. By route id. */
export function trafficOf(
  delivery: Delivery,
  sizes: Float64Array,
  demand: Demand,
  placement: Placement,
): Traffic {
  const traffic = delivery.routes.map((route) => ({ route, requests: 0, bytes: 0 }));
  const holdings = new Holdings(delivery.network.nodes.length, sizes.length, placement);
  forEachPair(demand, (place, content, weight) => {
    const carried = traffic[delivery.select(place, content, sizes[content], holdings).id];
    carried.requests += weight;
    carried.bytes += weight * sizes[content];
  });
  return traffic;
}

export function trafficByCell({ nodes }: Network, traffic: Traffic): Traffic[] {
  const byCell = nodes.map((): RouteTraffic[] => []);
  for (const carried of traffic) byCell[carried.route.cell].push(carried);
  return byCell;
}

/** The bytes that each channel is asked to carry. */
export function bytesPerChannel({ channels }: Network, traffic: Traffic): Float64Array {
  const totals = new Float64Array(channels.length);
  for (const { route, bytes } of traffic) for (const hop of route.hops) totals[hop] += bytes;
  return totals;
}

/** Adds up traffic by route, where equal routes need not be the same object. */
export class TrafficBuilder {
  private readonly byRoute = new WeakMap<Route, RouteTraffic>();
  private readonly byHops = new Map<string, RouteTraffic>();

  add(route: Route, requests: number, bytes: number): void {
    let carried = this.byRoute.get(route);
    if (!carried) {
      const key = route.hops.join();
      carried = this.byHops.get(key) ?? { route, requests: 0, bytes: 0 };
      this.byHops.set(key, carried);
      this.byRoute.set(route, carried);
    }
    carried.requests += requests;
    carried.bytes += bytes;
  }

  build(): Traffic {
    return [...this.byHops.values()];
  }
}
