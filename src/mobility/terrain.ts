import type { Random } from '../core/random.js';
import type { Network, Point } from '../model/network.js';
import { areaAround, type Area } from './area.js';
import { Coverage } from './coverage.js';

export interface TerrainOptions {
  /** Metres past a border before the user changes cell. */
  readonly hysteresis: number;
  /** By default the box around the sites, widened by half their typical spacing. */
  readonly area?: Area;
}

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
