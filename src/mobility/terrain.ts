import type { Random } from '../core/random.js';
import type { Network, Point } from '../model/network.js';
import { Coverage } from './coverage.js';

/** Metres. */
export interface Area {
  readonly west: number;
  readonly south: number;
  readonly east: number;
  readonly north: number;
}

export interface TerrainOptions {
  /** Metres past a border before the user changes cell. */
  readonly hysteresis: number;
  /** By default the box around the sites, widened by half their typical spacing. */
  readonly area?: Area;
}

/** The spacing, in metres, assumed around a lone site. */
const LONE_SPACING = 1000;

/** What the users of one run share: the area that they move in, its cells and the random stream. */
export class Terrain {
  readonly coverage: Coverage;
  readonly area: Area;

  constructor(
    network: Network,
    readonly random: Random,
    { hysteresis, area }: TerrainOptions,
  ) {
    this.coverage = new Coverage(network, hysteresis);
    this.area = area ?? areaAround(this.coverage);
  }

  randomPoint(): Point {
    const { west, south, east, north } = this.area;
    return { x: this.random.uniform(west, east), y: this.random.uniform(south, north) };
  }
}

export function spacingAround(coverage: Coverage, site: number): number {
  const spacing = coverage.spacingAt(site);
  return spacing === Infinity ? LONE_SPACING : spacing;
}

export function areaAround(coverage: Coverage): Area {
  const { sites } = coverage;
  const spacings = Float64Array.from(sites, (_, site) => spacingAround(coverage, site)).sort();
  const border = spacings[sites.length >> 1] / 2;
  const xs = Float64Array.from(sites, (site) => site.x).sort();
  const ys = Float64Array.from(sites, (site) => site.y).sort();
  const last = sites.length - 1;
  return {
    west: xs[0] - border,
    south: ys[0] - border,
    east: xs[last] + border,
    north: ys[last] + border,
  };
}
