import { idleTime } from '../../model/routes.js';
import { bytesOf, Holdings, type Placement } from '../../model/placement.js';
import type { Problem } from '../problem.js';

/** Adds to `placement` what the nodes hold now, where room is left and the delay does not rise. */
export function keepCached(problem: Problem, placement: Placement): Placement {
  const { network, delivery, sizes, demand, current } = problem;
  if (!current) return placement;
  const holdings = new Holdings(network.nodes.length, sizes.length, placement);
  const delayOf = (content: number): number => {
    let total = 0;
    for (let pair = demand.starts[content]; pair < demand.starts[content + 1]; pair++) {
      const route = delivery.select(demand.places[pair], content, sizes[content], holdings);
      total += demand.weights[pair] * idleTime(route, sizes[content]);
    }
    return total;
  };
  return placement.map((contents, node) => {
    const kept = [...contents];
    let room = network.nodes[node].storage - bytesOf(contents, sizes);
    for (const content of current[node]) {
      if (sizes[content] > room || holdings.holds(node, content)) continue;
      const before = delayOf(content);
      holdings.add(node, content);
      if (delayOf(content) > before) {
        holdings.remove(node, content);
      } else {
        kept.push(content);
        room -= sizes[content];
      }
    }
    return kept.sort((a, b) => a - b);
  });
}
