import { TrafficBuilder, type Traffic } from '../../model/traffic.js';
import type { Collector, Findings, RequestGroup } from './collector.js';

/** What a validation gives the two delay models. */
export interface FirstRoutes {
  /** The requests by the route of their first lookup. */
  readonly requested: Traffic;
  /** The same, but with a request that joined a fetch under the part that it crosses by itself. */
  readonly sent: Traffic;
}

/** Its memory follows the routes in use, so only a validation asks for it. */
export class FirstRouteCollector implements Collector {
  private readonly requested = new TrafficBuilder();
  private readonly sent = new TrafficBuilder();

  onGroup({ route, count, bytes, single }: RequestGroup): void {
    this.requested.add(route, count, bytes);
    this.sent.add(single?.joinedRoute ?? route, count, bytes);
  }

  finish(): Findings {
    return {};
  }

  routes(): FirstRoutes {
    return { requested: this.requested.build(), sent: this.sent.build() };
  }
}
