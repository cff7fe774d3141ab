import { sum } from '../../core/arrays.js';
import { ratio } from '../../core/statistics.js';
import { ORIGIN } from '../../model/network.js';
import type { Collector, RequestGroup } from './collector.js';

/** How far contents come, in links from the source to the cell's node. The backhaul is one. */
export class HopCollector implements Collector {
  /** By the number of links. */
  private readonly requests = [0];
  private readonly hits = [0];

  onGroup({ route, count }: RequestGroup): void {
    const links = route.hops.length - 1;
    while (this.hits.length <= links) this.hits[this.requests.push(0) - 1] = 0;
    this.requests[links] += count;
    if (route.source !== ORIGIN) this.hits[links] += count;
  }

  finish(): { overall: { meanHops: number | null }; hitsByHops: number[] } {
    const total = sum(this.requests);
    const hops = sum(this.requests.map((count, links) => count * links));
    const hits = this.hits.slice(0, Math.max(0, this.hits.findLastIndex(Boolean)) + 1);
    return {
      overall: { meanHops: ratio(hops, total) },
      hitsByHops: hits.map((count) => ratio(count, total) ?? 0),
    };
  }
}
