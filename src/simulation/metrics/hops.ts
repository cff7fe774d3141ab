import { sum } from '../../core/arrays.js';
import { ratio } from '../../core/statistics.js';
import { ORIGIN } from '../../model/network.js';
import type { Route } from '../../model/routes.js';
import type { Request } from '../requests/request.js';
import type { Collector } from './collector.js';

/** How far contents come, in links from the source to the cell's node. The backhaul is one. */
export class HopCollector implements Collector {
  private readonly hits = [0];
  private misses = 0;
  private missedHops = 0;

  onComplete({ firstRoute }: Request): void {
    const { source, hops } = firstRoute as Route;
    const links = hops.length - 1;
    if (source === ORIGIN) {
      this.misses++;
      this.missedHops += links;
      return;
    }
    while (this.hits.length <= links) this.hits.push(0);
    this.hits[links]++;
  }

  finish(): { overall: { meanHops: number | null }; hitsByHops: number[] } {
    const requests = sum(this.hits) + this.misses;
    const hops = sum(this.hits.map((count, links) => count * links)) + this.missedHops;
    return {
      overall: { meanHops: ratio(hops, requests) },
      hitsByHops: this.hits.map((count) => ratio(count, requests) ?? 0),
    };
  }
}
