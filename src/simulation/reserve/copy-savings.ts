import { range } from '../../core/arrays.js';
import type { Delivery } from '../../model/delivery.js';
import { ORIGIN } from '../../model/network.js';
import type { Holders } from '../../model/placement.js';
import { idleTime } from '../../model/routes.js';

/** A node that can serve more places than this is judged by so many, evenly spaced. */
const MAX_PLACES = 8;

/** The seconds that one copy saves a request, given what the other nodes hold. */
export class CopySavings {
  /** Per node, places that it can serve, and the share of all places that each stands for. */
  private readonly samples: readonly { places: readonly number[]; share: number }[];

  constructor(readonly delivery: Delivery) {
    const served = delivery.network.nodes.map((): number[] => []);
    delivery.places.forEach(({ local, remote }, place) => {
      for (const { source } of [local, ...remote]) served[source].push(place);
    });
    this.samples = served.map((all) => {
      const count = Math.min(MAX_PLACES, all.length);
      return {
        places: range(count).map((index) => all[Math.floor((index * all.length) / count)]),
        share: all.length / count / delivery.places.length,
      };
    });
  }

  /** For a request at this place. It is negative where the rule prefers a slow holder to the origin. */
  at(place: number, node: number, content: number, bytes: number, holders: Holders): number {
    let withCopy: number | undefined;
    for (const route of this.delivery.ranked(place, bytes)) {
      if (route.source === node) withCopy = idleTime(route, bytes);
      else if (route.source === ORIGIN || holders.holds(route.source, content))
        return withCopy === undefined ? 0 : idleTime(route, bytes) - withCopy;
    }
    return 0;
  }

  /** For a request at any place of the network. */
  mean(node: number, content: number, bytes: number, holders: Holders): number {
    const { places, share } = this.samples[node];
    let total = 0;
    for (const place of places) total += this.at(place, node, content, bytes, holders);
    return share * total;
  }
}
