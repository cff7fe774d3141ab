import type { Demand } from '../model/demand.js';

/** Rows of a node or cell, a content and a number, kept as three columns. */
export type Columns = readonly [Int32Array, Int32Array, Float64Array];

export function columnsOf({ starts, places, weights }: Demand): Columns {
  const contents = new Int32Array(places.length);
  for (let content = 0; content + 1 < starts.length; content++)
    contents.fill(content, starts[content], starts[content + 1]);
  return [places, contents, weights];
}

export function rowsOf([first, second, third]: Columns): [number, number, number][] {
  return Array.from(first, (value, row) => [value, second[row], third[row]]);
}
