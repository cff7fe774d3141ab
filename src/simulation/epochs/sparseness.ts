import { placeTotals, forEachPair, type Demand } from '../../model/demand.js';

/**
 * Whether a period's request counts are too few to rank contents: most requests stand alone in
 * their cell, or chance accounts for most of the differences between counts.
 */
export function isTooSparse(counts: Demand, cellCount: number): boolean {
  const contentCount = counts.starts.length - 1;
  let loneRequests = 0;
  let squaredDeviations = 0;
  forEachPair(counts, (_cell, _content, count) => {
    if (count === 1) loneRequests++;
    squaredDeviations += count ** 2;
  });
  for (const total of placeTotals(counts, cellCount))
    squaredDeviations -= total ** 2 / contentCount;
  // Equally popular contents would give this much by chance alone.
  const noise = counts.total * (1 - 1 / contentCount);
  return loneRequests > counts.total / 2 || noise > squaredDeviations / 2;
}
