import { createRequire } from 'node:module';
import type Flatbush from 'flatbush';

const require = createRequire(import.meta.url);

/** A spatial index of at least one point. The library loads here, as few runs need it. */
export function indexPoints(points: readonly { x: number; y: number }[]): Flatbush {
  const { default: Index } = require('flatbush') as { default: typeof Flatbush };
  const index = new Index(points.length);
  for (const { x, y } of points) index.add(x, y, x, y);
  index.finish();
  return index;
}
