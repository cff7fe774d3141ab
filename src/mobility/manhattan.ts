import type { Bounds } from '../core/distributions.js';
import type { Random } from '../core/random.js';
import type { Point } from '../model/network.js';
import type { MobilityModel } from './itinerary.js';
import { Terrain, type TerrainOptions } from './terrain.js';
import { Walker } from './walker.js';

interface ManhattanOptions extends TerrainOptions {
  /** Metres per second, drawn once for each user. */
  readonly speed: Bounds;
  /** Metres between streets; adjusted so that whole blocks fill the area. */
  readonly block: number;
  /** The chance of turning at a crossing, left or right alike. */
  readonly turn: number;
}

/** A crossing, and the direction in which a user reaches it: 0 east, 1 north, 2 west, 3 south. */
interface Approach {
  readonly column: number;
  readonly row: number;
  readonly direction: number;
}

const EASTWARD = [1, 0, -1, 0];
const NORTHWARD = [0, 1, 0, -1];

/**
 * The Manhattan model (Bai, Sadagopan and Helmy, "IMPORTANT", INFOCOM 2003), with a constant speed
 * for each user: users drive along a grid of streets, and never turn back.
 */
export function manhattan(options: ManhattanOptions): MobilityModel {
  return (network, random) => {
    const terrain = new Terrain(network, random, options);
    const streets = new StreetGrid(terrain, options);
    return (_home, now) => {
      const speed = random.uniform(options.speed.min, options.speed.max);
      return new ManhattanWalker(terrain, streets, streets.randomApproach(), speed, now);
    };
  };
}

class StreetGrid {
  private readonly columns: number;
  private readonly rows: number;
  private readonly random: Random;

  constructor(
    private readonly terrain: Terrain,
    private readonly options: ManhattanOptions,
  ) {
    const { west, south, east, north } = terrain.area;
    this.columns = Math.max(1, Math.round((east - west) / options.block));
    this.rows = Math.max(1, Math.round((north - south) / options.block));
    this.random = terrain.random;
  }

  /** The point on the street that lies `blocksShort` blocks before the crossing. */
  pointOf({ column, row, direction }: Approach, blocksShort = 0): Point {
    const { west, south, east, north } = this.terrain.area;
    return {
      x: west + ((column - blocksShort * EASTWARD[direction]) * (east - west)) / this.columns,
      y: south + ((row - blocksShort * NORTHWARD[direction]) * (north - south)) / this.rows,
    };
  }

  randomApproach(): Approach {
    for (;;) {
      const column = this.random.integer(this.columns + 1);
      const row = this.random.integer(this.rows + 1);
      const approach = this.onward({ column, row, direction: this.random.integer(4) }, 0);
      if (approach) return approach;
    }
  }

  nextApproach(crossing: Approach): Approach {
    const side = this.random.next() < 0.5 ? 1 : 3;
    const ahead = this.onward(crossing, 0);
    const aside = this.onward(crossing, side) ?? this.onward(crossing, 4 - side);
    // Every crossing has a street to one side at least.
    return ahead && this.random.next() >= this.options.turn ? ahead : (aside as Approach);
  }

  /** The next crossing after so many left turns, if the grid has one. */
  private onward(from: Approach, leftTurns: number): Approach | undefined {
    const direction = (from.direction + leftTurns) % 4;
    const column = from.column + EASTWARD[direction];
    const row = from.row + NORTHWARD[direction];
    const isInside = column >= 0 && column <= this.columns && row >= 0 && row <= this.rows;
    return isInside ? { column, row, direction } : undefined;
  }
}

class ManhattanWalker extends Walker {
  constructor(
    terrain: Terrain,
    private readonly streets: StreetGrid,
    private approach: Approach,
    private readonly speed: number,
    now: number,
  ) {
    super(terrain.coverage, streets.pointOf(approach, terrain.random.next()), now);
    this.travelTo(streets.pointOf(approach), speed);
  }

  protected nextLeg(): void {
    this.approach = this.streets.nextApproach(this.approach);
    this.travelTo(this.streets.pointOf(this.approach), this.speed);
  }
}
