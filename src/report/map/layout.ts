import { extent, greatest, mean, min } from 'd3-array';
import { range } from '../../core/arrays.js';
import type { Point } from '../../model/network.js';
import type { NetworkOutline } from '../../study/result-schema.js';

export interface MapLayout {
  /** By node, from the top left. The longer side is 1. */
  readonly points: readonly Point[];
  /** The metres in that length; null where the layout is schematic. */
  readonly metres: number | null;
}

const MAX_IN_RING = 40;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * Keeps the positions that nodes have. The others go on a ring, or if there are many on a sunflower
 * spiral (Vogel, "A better way to construct the sunflower head", 1979).
 */
export function layoutOf({ nodes, baseStation }: NetworkOutline): MapLayout {
  const known = nodes.flatMap(({ position }) => position ?? []);
  const { size } = boxOf(known);
  const isToScale = size > 0;
  const given = nodes.map(({ position }) => (isToScale ? position : null));
  const middle = { x: mean(known, ({ x }) => x) ?? 0, y: mean(known, ({ y }) => y) ?? 0 };
  const around = (distance: number, angle: number): Point => ({
    x: middle.x + distance * (size || 1) * Math.sin(angle),
    y: middle.y + distance * (size || 1) * Math.cos(angle),
  });

  const unpositioned = range(nodes.length).filter((node) => !given[node] && node !== baseStation);
  const drawn = given.map((point) => point ?? middle);
  unpositioned.forEach((node, index) => {
    // Two nodes opposite each other would hide their link behind the base station.
    const turn = index / Math.max(3, unpositioned.length);
    drawn[node] =
      isToScale || unpositioned.length <= MAX_IN_RING
        ? around(0.9, 2 * Math.PI * turn + Math.PI / 2)
        : around(Math.sqrt((index + 2) / unpositioned.length), index * GOLDEN_ANGLE);
  });
  if (isToScale && !given[baseStation]) {
    const clearance = (at: Point): number =>
      min(known, ({ x, y }) => Math.hypot(x - at.x, y - at.y)) ?? 0;
    const reach = Math.min(0.25, 0.8 / Math.sqrt(known.length));
    const nearby = range(12).map((step) => around(reach, (step * Math.PI) / 6));
    const isFree = clearance(middle) >= 0.6 * reach * size && !isOnLine(known);
    drawn[baseStation] = isFree ? middle : (greatest(nearby, clearance) ?? middle);
  }

  const box = boxOf(drawn);
  const scaled = (length: number): number => Math.round((1e4 * length) / (box.size || 1)) / 1e4;
  return {
    points: drawn.map(({ x, y }) => ({ x: scaled(x - box.west), y: scaled(box.north - y) })),
    metres: isToScale ? box.size : null,
  };
}

function boxOf(points: readonly Point[]): { west: number; north: number; size: number } {
  const [west = 0, east = 0] = extent(points, ({ x }) => x);
  const [south = 0, north = 0] = extent(points, ({ y }) => y);
  return { west, north, size: Math.max(east - west, north - south) };
}

/** Among such nodes, the base station's links would lie on top of the others. */
function isOnLine([first, ...rest]: readonly Point[]): boolean {
  const [{ x, y }] = rest;
  return rest.every(
    (point) => (x - first.x) * (point.y - first.y) === (y - first.y) * (point.x - first.x),
  );
}

/** Tells the reader which positions are not real. */
export function layoutNote({ nodes, baseStation }: NetworkOutline, { metres }: MapLayout): string {
  if (metres === null) return nodes.length > 1 ? 'The layout is schematic.' : '';
  const unpositioned = range(nodes.length).filter((node) => !nodes[node].position);
  if (unpositioned.length === 0) return '';
  return unpositioned.every((node) => node === baseStation)
    ? 'The base station has no position and is drawn near the middle.'
    : 'Nodes without a position are drawn around the others.';
}
