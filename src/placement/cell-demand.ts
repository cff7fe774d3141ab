import type { Problem } from './problem.js';

/** What one cell asks for, ascending by content. */
export interface CellDemand {
  readonly contents: Int32Array;
  readonly weights: Float64Array;
  /** Each content's index among the pairs of the whole demand. */
  readonly pairs: Int32Array;
}

export function demandByCell({ network, demand }: Problem): CellDemand[] {
  const { starts, places: cells, weights } = demand;
  const counts = new Int32Array(network.nodes.length);
  for (let pair = 0; pair < cells.length; pair++) counts[cells[pair]]++;
  const byCell = Array.from(counts, (count) => ({
    contents: new Int32Array(count),
    weights: new Float64Array(count),
    pairs: new Int32Array(count),
  }));
  counts.fill(0);
  for (let content = 0; content + 1 < starts.length; content++) {
    for (let pair = starts[content]; pair < starts[content + 1]; pair++) {
      const cell = cells[pair];
      byCell[cell].contents[counts[cell]] = content;
      byCell[cell].weights[counts[cell]] = weights[pair];
      byCell[cell].pairs[counts[cell]++] = pair;
    }
  }
  return byCell;
}
