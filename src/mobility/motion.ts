import type { Point } from '../model/network.js';

/** Straight, steady motion: at (x, y) now, and (vx, vy) further each second. */
export interface Motion extends Point {
  readonly vx: number;
  readonly vy: number;
}

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

export function positionAfter({ x, y, vx, vy }: Motion, seconds: number): Point {
  // Standing still for ever must not give 0 * Infinity.
  return vx === 0 && vy === 0 ? { x, y } : { x: x + vx * seconds, y: y + vy * seconds };
}

const ALWAYS = { entry: -Infinity, exit: Infinity };
const NEVER = { entry: Infinity, exit: -Infinity };

/** The times at which the motion enters and leaves the disc of `radius` around `centre`. */
export function timesInDisc(
  motion: Motion,
  centre: Point,
  radius: number,
): { entry: number; exit: number } {
  if (radius === Infinity) return ALWAYS;
  const squaredSpeed = motion.vx ** 2 + motion.vy ** 2;
  if (squaredSpeed === 0) return distance(motion, centre) <= radius ? ALWAYS : NEVER;
  const closest =
    ((centre.x - motion.x) * motion.vx + (centre.y - motion.y) * motion.vy) / squaredSpeed;
  const miss = distance(positionAfter(motion, closest), centre);
  if (miss > radius) return NEVER;
  const half = Math.sqrt((radius ** 2 - miss ** 2) / squaredSpeed);
  return { entry: closest - half, exit: closest + half };
}
