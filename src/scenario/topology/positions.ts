import { sum } from '../../core/arrays.js';
import { indexPoints } from '../../core/point-index.js';
import { greatCircle, projectionAround } from '../../formats/geo.js';
import type { ReadContext } from '../../formats/options.js';
import { distance } from '../../mobility/motion.js';
import type { Point } from '../../model/network.js';
import { isInDegrees, type Draft } from './draft.js';
import type { Pair } from './generators.js';

export interface Positions {
  /** Per node, in metres. */
  readonly points: readonly (Point | undefined)[];
  /** Present where the positions were given in degrees. */
  readonly project?: ReadContext['project'];
}

export function positionsOf({ nodes, scope }: Draft): Positions {
  const positions = nodes.map((node) => node.position);
  const inDegrees = positions.filter(isInDegrees);
  if (inDegrees.length === 0) return { points: positions as (Point | undefined)[] };
  const project = projectionAround(inDegrees);
  const points = positions.map((position, node) => {
    if (isInDegrees(position)) return project(position.latitude, position.longitude);
    if (!position) return undefined;
    throw scope
      .in('nodes', node, 'position')
      .error('Other nodes have a latitude and longitude. Give all the same kind.');
  });
  return { points, project };
}

/** The distance on the flat map where that is within 0.5%, as across a city, and else on the globe. */
export function metresBetween(
  { nodes }: Draft,
  { points }: Positions,
  [a, b]: Pair,
): number | undefined {
  if (!points[a] || !points[b]) return undefined;
  const flat = distance(points[a], points[b]);
  const [from, to] = [nodes[a].position, nodes[b].position];
  const exact = isInDegrees(from) && isInDegrees(to) ? greatCircle(from, to) : flat;
  return Math.abs(flat - exact) <= 0.005 * exact ? flat : exact;
}

/** Each placed node with its `nearest` placed nodes, as far as they lie within `radius`. */
export function* pairsByDistance(
  { points }: Positions,
  nearest = Infinity,
  radius = Infinity,
): Iterable<Pair> {
  const placed = points.flatMap((point, node) => (point ? [{ ...point, node }] : []));
  if (nearest === 0) return;
  const index = indexPoints(placed);
  for (const { x, y, node } of placed) {
    const isOther = (other: number): boolean => placed[other].node !== node;
    for (const other of index.neighbors(x, y, nearest, radius, isOther))
      yield [node, placed[other].node];
  }
}

/** The node with the most links, or where there are none, the one nearest to the middle. */
export function centralNode({ nodes, links }: Draft, { points }: Positions): number {
  const scores = nodes.map(() => 0);
  for (const { between } of links) for (const node of between) scores[node]++;
  const placed = points.filter((point) => point !== undefined);
  if (links.length === 0 && placed.length > 0) {
    const mean = (axis: 'x' | 'y'): number =>
      sum(placed.map((point) => point[axis])) / placed.length;
    const middle = { x: mean('x'), y: mean('y') };
    points.forEach((point, node) => (scores[node] = point ? -distance(point, middle) : -Infinity));
  }
  return scores.reduce((best, score, node) => (score > scores[best] ? node : best), 0);
}
