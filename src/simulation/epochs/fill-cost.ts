import { DemandBuilder, forEachPair, type Demand } from '../../model/demand.js';
import type { Placement } from '../../model/placement.js';

/** A forecast that goes by a short past will soon be revised, so its fills must pay off sooner. */
const PAYBACK_PER_MEMORY = 2;
const MAX_PAYBACK_PERIODS = 16;

/**
 * Makes any solver weigh what fills cost. A fill takes the route of one request at its node, and a
 * copy that is held spares that. So each gets one more request there, spread over the payback time.
 *
 * @param expected In requests per period.
 * @param memory The periods that `expected` goes by.
 */
export function withFillCost(
  expected: Demand,
  held: Placement,
  placeCount: number,
  memory: number,
): Demand {
  const payback = Math.min(MAX_PAYBACK_PERIODS, PAYBACK_PER_MEMORY * memory);
  const builder = new DemandBuilder(placeCount);
  forEachPair(expected, (place, content, weight) => builder.add(place, content, weight));
  held.forEach((contents, node) => {
    for (const content of contents) builder.add(node, content, 1 / payback);
  });
  return builder.build(expected.starts.length - 1);
}
