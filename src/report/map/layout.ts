import { extent, greatest, max, mean, min, sum } from 'd3-array';
import { range } from '../../core/arrays.js';
import { NONE } from '../../core/ids.js';
import type { Point } from '../../model/network.js';
import type { NetworkOutline } from '../../study/result-schema.js';

export interface MapLayout {
  /** By node, from the top left. The longer side is 1. */
  readonly points: readonly Point[];
  /** The metres in that length; null where the layout is schematic. */
  readonly metres: number | null;
  /** The width and height of the nodes with their ranges. */
  readonly extent: Point;
}

const MAX_IN_RING = 40;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * Keeps the positions that nodes have. The others go on a ring, or if there are many on a sunflower
 * spiral (Vogel, "A better way to construct the sunflower head", 1979).
 */
export function layoutOf(network: NetworkOutline): MapLayout {
  const { nodes, isStar } = network;
  const baseStation = isStar ? network.baseStation : NONE;
  const known = nodes.flatMap(({ position }) => position ?? []);
  const size =
    boxOf(known).size || 2 * (max(nodes, ({ position, radii }) => position && radii?.at(-1)) ?? 0);
  const isToScale = size > 0;
  if (!isToScale && !isStar) return layeredLayout(network);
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
  if (isToScale && isStar && !given[baseStation]) {
    const clearance = (at: Point): number =>
      min(known, ({ x, y }) => Math.hypot(x - at.x, y - at.y)) ?? 0;
    const reach = Math.min(0.25, 0.8 / Math.sqrt(known.length));
    const nearby = range(12).map((step) => around(reach, (step * Math.PI) / 6));
    const isFree = clearance(middle) >= 0.6 * reach * size && !isOnLine(known);
    drawn[baseStation] = isFree ? middle : (greatest(nearby, clearance) ?? middle);
  }

  const corners = nodes.flatMap(({ radii }, node) => {
    const reach = given[node] ? Math.min(size, radii?.at(-1) ?? 0) : 0;
    return [-reach, reach].map((offset) => ({
      x: drawn[node].x + offset,
      y: drawn[node].y + offset,
    }));
  });
  const box = boxOf(corners);
  const scaled = (length: number): number => Math.round((1e4 * length) / (box.size || 1)) / 1e4;
  return {
    points: drawn.map(({ x, y }) => ({ x: scaled(x - box.west), y: scaled(box.north - y) })),
    metres: isToScale ? box.size : null,
    extent: { x: scaled(box.east - box.west), y: scaled(box.north - box.south) },
  };
}

/** A row for each number of links from the gateways, and each node above those first reached through it. */
function layeredLayout({ nodes, channels }: NetworkOutline): MapLayout {
  const neighbours = nodes.map((): number[] => []);
  for (const { kind, from, to } of channels) if (kind === 'link') neighbours[from].push(to);
  const roots = channels.filter(({ kind }) => kind === 'backhaul').map(({ to }) => to);
  const order = [...roots];
  const depths = new Map(roots.map((root) => [root, 0]));
  const children = nodes.map((): number[] => []);
  for (const node of order) {
    children[node] = neighbours[node].filter((next) => !depths.has(next));
    for (const child of children[node]) depths.set(child, (depths.get(node) as number) + 1);
    for (const child of children[node]) order.push(child);
  }
  const widths = nodes.map(() => 1);
  for (const node of order.toReversed())
    widths[node] = sum(children[node], (child) => widths[child]) || 1;
  const lefts = nodes.map(() => 0);
  const lineUp = (row: readonly number[], left: number): void =>
    row.forEach((node) => (left = (lefts[node] = left) + widths[node]));
  lineUp(roots, 0);
  for (const node of order) lineUp(children[node], lefts[node]);

  const [columns, rows] = [sum(roots, (root) => widths[root]), max(depths.values()) || 1];
  const height = Math.min(1, 0.15 * rows);
  const rounded = (share: number): number => Math.round(1e4 * share) / 1e4;
  const points = nodes.map((_, node) => ({
    x: rounded((lefts[node] + widths[node] / 2) / columns),
    y: rounded((height * (depths.get(node) ?? 0)) / rows),
  }));
  return { points, metres: null, extent: { x: 1, y: height } };
}

function boxOf(
  points: readonly Point[],
): Record<'west' | 'east' | 'south' | 'north' | 'size', number> {
  const [west = 0, east = 0] = extent(points, ({ x }) => x);
  const [south = 0, north = 0] = extent(points, ({ y }) => y);
  return { west, east, south, north, size: Math.max(east - west, north - south) };
}

/** Among such nodes, the base station's links would lie on top of the others. */
function isOnLine([first, ...rest]: readonly Point[]): boolean {
  const [{ x, y } = first] = rest;
  return rest.every(
    (point) => (x - first.x) * (point.y - first.y) === (y - first.y) * (point.x - first.x),
  );
}

/** Tells the reader which positions are not real. */
export function layoutNote(
  { nodes, baseStation, isStar }: NetworkOutline,
  { metres }: MapLayout,
): string {
  if (metres === null) return nodes.length > 1 ? 'The layout is schematic.' : '';
  const unpositioned = range(nodes.length).filter((node) => !nodes[node].position);
  if (unpositioned.length === 0) return '';
  return isStar && unpositioned.every((node) => node === baseStation)
    ? 'The base station has no position and is drawn near the middle.'
    : 'Nodes without a position are drawn around the others.';
}
