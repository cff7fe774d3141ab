import { InputError } from '../core/errors.js';
import type { Point } from '../model/network.js';

export interface Degrees {
  readonly latitude: number;
  readonly longitude: number;
}

const RADIANS = Math.PI / 180;
/** Along a great circle of the Earth's mean radius. */
const METRES_PER_DEGREE = 6_371_008.8 * RADIANS;

/** The same angle within 180 degrees of 0. */
const wrapped = (degrees: number): number => degrees - 360 * Math.round(degrees / 360);

/**
 * A flat map in metres, with 0,0 at the south-west corner of `places`. It is equirectangular and
 * true at their middle latitude, so within 0.5% across a city.
 */
export function projectionAround(
  places: readonly Degrees[],
): (latitude: number, longitude: number) => Point {
  // Longitudes count from the first place's, which keeps a map across the date line whole.
  const meridian = places[0].longitude;
  let [south, north, west] = [Infinity, -Infinity, Infinity];
  for (const { latitude, longitude } of places) {
    south = Math.min(south, latitude);
    north = Math.max(north, latitude);
    west = Math.min(west, wrapped(longitude - meridian));
  }
  const metresEast = METRES_PER_DEGREE * Math.cos(((south + north) / 2) * RADIANS);
  return (latitude, longitude) => ({
    x: (wrapped(longitude - meridian) - west) * metresEast,
    y: (latitude - south) * METRES_PER_DEGREE,
  });
}

/** Metres along the great circle, by the haversine formula. */
export function greatCircle(from: Degrees, to: Degrees): number {
  const haversine = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
  const cosines = Math.cos(from.latitude * RADIANS) * Math.cos(to.latitude * RADIANS);
  const sum =
    haversine(to.latitude - from.latitude) + cosines * haversine(to.longitude - from.longitude);
  return ((2 * Math.asin(Math.sqrt(Math.min(1, sum)))) / RADIANS) * METRES_PER_DEGREE;
}

export function isOnEarth(latitude: number, longitude: number): boolean {
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
}

/** Throws for a latitude or a longitude that is out of range. */
export function checkedDegrees(latitude: number, longitude: number): Degrees {
  if (isOnEarth(latitude, longitude)) return { latitude, longitude };
  throw new InputError(
    `Latitude ${latitude} and longitude ${longitude} are no place on Earth; the two may be swapped.`,
  );
}
