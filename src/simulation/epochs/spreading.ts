import { range, sum } from '../../core/arrays.js';
import {
  placeTotals,
  contentTotals,
  DemandBuilder,
  forEachPair,
  type Demand,
} from '../../model/demand.js';
import { MAX_SPREAD_PAIRS } from '../../workload/popularity.js';

/**
 * Spreads what each home's users ask for over the cells, in the proportions in which they make
 * their requests there. Beyond the limit on pairs, rare contents go to each home's main cell.
 */
export function spreadOverCells(byHome: Demand, cellsByHome: Demand): Demand {
  const homeTotals = contentTotals(cellsByHome);
  const cellCount = homeTotals.length;
  const isSpread = mostRequested(byHome, cellCount);
  const mainCells = new Int32Array(cellCount);
  const mainCounts = new Float64Array(cellCount);
  forEachPair(cellsByHome, (cell, home, count) => {
    if (count > mainCounts[home]) [mainCells[home], mainCounts[home]] = [cell, count];
  });

  const { starts, places: cells, weights } = cellsByHome;
  const builder = new DemandBuilder(cellCount);
  forEachPair(byHome, (home, content, count) => {
    if (!isSpread[content]) return builder.add(mainCells[home], content, count);
    for (let pair = starts[home]; pair < starts[home + 1]; pair++) {
      builder.add(cells[pair], content, (count * weights[pair]) / homeTotals[home]);
    }
  });
  return builder.build(isSpread.length);
}

/**
 * Moves each cell's demand toward the network's popularity, as if the cell had also seen `prior`
 * requests drawn from it. Each cell keeps its total. Beyond the limit on pairs, rare contents stay
 * as they were counted.
 */
export function shrinkTowardNetwork(demand: Demand, cellCount: number, prior: number): Demand {
  const isSpread = mostRequested(demand, cellCount);
  const popularity = contentTotals(demand).map((total, content) => total * isSpread[content]);
  const spreadTotal = sum(popularity);
  const pulls = placeTotals(demand, cellCount).map((total) => prior / (prior + total));
  const moved = new Float64Array(cellCount);
  const builder = new DemandBuilder(cellCount);
  forEachPair(demand, (cell, content, weight) => {
    const part = weight * pulls[cell] * isSpread[content];
    moved[cell] += part;
    builder.add(cell, content, weight - part);
  });
  popularity.forEach((total, content) => {
    if (total > 0)
      moved.forEach((part, cell) => builder.add(cell, content, (part * total) / spreadTotal));
  });
  return builder.build(popularity.length);
}

/** Marks as many of the most requested contents as can be spread over every cell. */
function mostRequested(demand: Demand, cellCount: number): Uint8Array {
  const totals = contentTotals(demand);
  const marks = new Uint8Array(totals.length);
  range(totals.length)
    .filter((content) => totals[content] > 0)
    .sort((a, b) => totals[b] - totals[a])
    .slice(0, Math.ceil(MAX_SPREAD_PAIRS / cellCount))
    .forEach((content) => (marks[content] = 1));
  return marks;
}
