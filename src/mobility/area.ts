import type { Point } from '../model/network.js';
import type { Coverage } from './coverage.js';

/** Metres. */
export interface Area {
  readonly west: number;
  readonly south: number;
  readonly east: number;
  readonly north: number;
}

/** The smallest area that holds `points`. */
export function boxAround(points: readonly Point[]): Area {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    west = Math.min(west, x);
    south = Math.min(south, y);
    east = Math.max(east, x);
    north = Math.max(north, y);
  }
  return { west, south, east, north };
}

/** The box around the sites, widened by half their median spacing. */
export function areaAround(coverage: Coverage): Area {
  const { sites } = coverage;
  const spacings = Float64Array.from(sites, (_, site) => coverage.spacingAt(site)).sort();
  const border = spacings[sites.length >> 1] / 2;
  const { west, south, east, north } = boxAround(sites);
  return { west: west - border, south: south - border, east: east + border, north: north + border };
}
