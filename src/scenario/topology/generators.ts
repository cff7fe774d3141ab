import { range } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import type { Point } from '../../model/network.js';

export type Pair = readonly [number, number];

/** Where the edge nodes stand, about one unit apart, and which of them are linked. */
interface Layout {
  readonly points: readonly Point[];
  readonly pairs: () => Iterable<Pair>;
}

/** Each lays out so many edge nodes; the base station is added to them. */
export const topologyGenerators = {
  mesh: (count) => ({ points: circle(count), pairs: () => allPairs(count) }),
  ring: (count) => ({
    points: circle(count),
    pairs: () => [...chain(count), ...(count > 2 ? [[count - 1, 0] as const] : [])],
  }),
  line: (count) => ({ points: range(count).map((x) => ({ x, y: 0 })), pairs: () => chain(count) }),
  star: (count) => ({ points: circle(count), pairs: () => [] }),
  hex: hexagonalGrid,
  random: (count, random) => {
    const along = (): number => random.uniform(0, Math.sqrt(count));
    return { points: range(count).map(() => ({ x: along(), y: along() })), pairs: () => [] };
  },
} satisfies Record<string, (count: number, random: Random) => Layout>;

function circle(count: number): Point[] {
  const radius = count < 2 ? 0 : 0.5 / Math.sin(Math.PI / count);
  return range(count).map((index) => {
    const angle = (2 * Math.PI * index) / count;
    return { x: radius * (1 + Math.sin(angle)), y: radius * (1 + Math.cos(angle)) };
  });
}

function* allPairs(count: number): Iterable<Pair> {
  for (let a = 0; a < count; a++) for (let b = a + 1; b < count; b++) yield [a, b];
}

function* chain(count: number): Iterable<Pair> {
  for (let node = 1; node < count; node++) yield [node - 1, node];
}

/** Rows that make about a square; odd rows are shifted by half a cell. */
function hexagonalGrid(count: number): Layout {
  const width = Math.ceil(Math.sqrt(count));
  const rowOf = (node: number): number => Math.floor(node / width);
  const points = range(count).map((node) => ({
    x: (node % width) + (rowOf(node) % 2) / 2,
    y: (rowOf(node) * Math.sqrt(3)) / 2,
  }));
  const areAdjacent = ([a, b]: Pair): boolean =>
    b > a && b < count && Math.hypot(points[a].x - points[b].x, points[a].y - points[b].y) < 1.01;
  const steps = [...new Set([1, width - 1, width, width + 1])];
  const candidates = (a: number): Pair[] => steps.map((step) => [a, a + step]);
  return { points, pairs: () => range(count).flatMap(candidates).filter(areAdjacent) };
}
