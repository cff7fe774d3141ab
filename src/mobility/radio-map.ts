import type Flatbush from 'flatbush';
import { indexPoints } from '../core/point-index.js';
import type { Network, Point } from '../model/network.js';
import type { Association, Zone } from '../model/zones.js';
import { sitesOf, type Site } from './coverage.js';
import { distance } from './motion.js';

/** Which nodes a point is in range of, and in which of their rings. */
export class RadioMap {
  /** Per node, the outer radius of each ring; without rings, its range alone. */
  readonly radii: readonly (readonly number[])[];
  private readonly sites: readonly Site[];
  private readonly index?: Flatbush;
  private readonly longestRange: number;

  constructor(private readonly network: Network) {
    this.radii = network.nodes.map(
      ({ access, range = Infinity }) => access?.rings?.map(({ within }) => within) ?? [range],
    );
    this.sites = sitesOf(network);
    if (this.sites.length > 0) this.index = indexPoints(this.sites);
    this.longestRange = this.sites.reduce((longest, { range }) => Math.max(longest, range), 0);
  }

  /** The number of rings if the point is out of range. The last ring if either place is unknown. */
  ringAt(node: number, point: Point | undefined): number {
    const { position } = this.network.nodes[node];
    const radii = this.radii[node];
    if (!point || !position) return radii.length - 1;
    const metres = distance(position, point);
    let ring = 0;
    while (ring < radii.length && metres > radii[ring]) ring++;
    return ring;
  }

  /** Nearest first, and of equally near ones the first listed. */
  inRange(point: Point): number[] {
    const { x, y } = point;
    const reach = this.longestRange;
    const found = this.index?.search(x - reach, y - reach, x + reach, y + reach) ?? [];
    return found
      .map((site) => ({ site: this.sites[site], metres: distance(this.sites[site], point) }))
      .filter(({ site, metres }) => metres <= site.range)
      .sort((a, b) => a.metres - b.metres || a.site.node - b.site.node)
      .map(({ site }) => site.node);
  }

  zoneAt(cell: number, point: Point | undefined, association: Association): Zone {
    const attached = (node: number): Zone['own'] => ({
      node,
      ring: Math.min(this.ringAt(node, point), this.radii[node].length - 1),
    });
    const inRange = point && association === 'holder' ? this.inRange(point) : [];
    return { own: attached(cell), inRange: inRange.map(attached) };
  }
}
