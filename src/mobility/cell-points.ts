import { range } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import type { Network, Point } from '../model/network.js';
import { areaAround, type Area } from './area.js';
import { Coverage } from './coverage.js';
import { distance, positionAfter } from './motion.js';

/** A cell's extent is measured in so many directions, and widened for corners between them. */
const RAYS = 64;
const WIDENING = 1.25;
/** A cell that so many draws miss has next to no area. */
const MAX_DRAWS = 1000;

/** Draws points uniformly from a cell, by rejection. A cell without a range ends with the area. */
export class CellPoints {
  private readonly coverage: Coverage;
  private readonly area: Area;
  private readonly siteOf: ReadonlyMap<number, number>;
  private readonly radii = new Map<number, number>();

  /** At least one cell must have a position. */
  constructor(private readonly network: Network) {
    this.coverage = new Coverage(network, 0);
    this.area = areaAround(this.coverage);
    this.siteOf = new Map(this.coverage.sites.map(({ node }, site) => [node, site]));
  }

  /** Undefined for a cell whose node has no position. */
  draw(cell: number, random: Random): Point | undefined {
    const site = this.siteOf.get(cell);
    if (site === undefined) return this.network.nodes[cell].position;
    const centre = this.coverage.sites[site];
    const radius = this.radiusOf(site);
    for (let draws = 0; draws < MAX_DRAWS; draws++) {
      const [x, y] = [centre.x, centre.y].map((middle) => middle + random.uniform(-radius, radius));
      const isInside = centre.range < Infinity || this.isInArea(x, y);
      if (isInside && this.coverage.siteAt({ x, y }) === site) return { x, y };
    }
    return centre;
  }

  private isInArea(x: number, y: number): boolean {
    const { west, south, east, north } = this.area;
    return x >= west && x <= east && y >= south && y <= north;
  }

  private radiusOf(site: number): number {
    let radius = this.radii.get(site);
    if (radius === undefined) {
      const { range: reach } = this.coverage.sites[site];
      const { west, south, east, north } = this.area;
      const limit =
        reach < Infinity ? reach : distance({ x: west, y: south }, { x: east, y: north });
      const lengths = range(RAYS).map((ray) =>
        this.extent(site, (2 * Math.PI * ray) / RAYS, limit),
      );
      this.radii.set(site, (radius = Math.min(limit, WIDENING * Math.max(...lengths))));
    }
    return radius;
  }

  /** Metres to the cell's last point in one direction. It can go on behind a cell of shorter range. */
  private extent(site: number, angle: number, limit: number): number {
    const { coverage } = this;
    const own = coverage.sites[site];
    const ray = { x: own.x, y: own.y, vx: Math.cos(angle), vy: Math.sin(angle) };
    let extent = 0;
    for (let metres = 0, current = site; ;) {
      const motion = { ...ray, ...positionAfter(ray, metres) };
      const step = coverage.timeToLeave(current, motion, limit - metres);
      const isLast = step >= limit - metres;
      metres += step;
      if (current === site) extent = metres;
      const next = coverage.siteAt(positionAfter(ray, metres));
      const mayGoOn = next === site || coverage.sites[next]?.range < own.range;
      if (isLast || next === current || !mayGoOn) return extent;
      current = next;
    }
  }
}
