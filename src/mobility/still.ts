import type { MobilityModel } from './itinerary.js';
import { Terrain, type TerrainOptions } from './terrain.js';
import { Walker } from './walker.js';

/** Users who stand at points drawn uniformly from the area. */
export function still(options: TerrainOptions): MobilityModel {
  return (network, random) => {
    const terrain = new Terrain(network, random, options);
    return (_home, now) => new StillUser(terrain, now);
  };
}

class StillUser extends Walker {
  constructor(terrain: Terrain, now: number) {
    super(terrain.coverage, terrain.randomPoint(), now);
    this.nextLeg();
  }

  protected nextLeg(): void {
    this.wait(Infinity);
  }
}
