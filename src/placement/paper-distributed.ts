import { InputError } from '../core/errors.js';
import { NONE } from '../core/ids.js';
import { forEachPair } from '../model/demand.js';
import { bytesOf } from '../model/placement.js';
import { locallyOptimal } from './locally-optimal.js';
import type { Problem, Solution } from './problem.js';
import { WorkingPlacement } from './working-placement.js';

/**
 * The paper's Algorithm 2. From the locally optimal placement it goes once through the contents.
 * Each node in turn that shares the content with a linked node tries another in its place, and
 * these swaps stand or fall together, by whether the network's delay falls.
 */
export function paperDistributed(problem: Problem): Solution {
  const { network, sizes, demand } = problem;
  if (network.hub === undefined) {
    throw new InputError(
      "The policy paper-distributed needs the paper's star: a base station that is linked to every " +
        'node, and users in every cell. On this graph use distributed.',
      { key: 'policies' },
    );
  }
  const start = locallyOptimal(problem).placement;
  const working = new WorkingPlacement(problem, start);
  const { holdings } = working;
  /** Per cell, the contents that it asks for and their pairs. */
  const wanted = network.nodes.map(() => ({ contents: [] as number[], pairs: [] as number[] }));
  let pairCount = 0;
  forEachPair(demand, (cell, content) => {
    wanted[cell].contents.push(content);
    wanted[cell].pairs.push(pairCount++);
  });
  const room = network.nodes.map(({ storage }, node) => storage - bytesOf(start[node], sizes));

  const isDuplicate = (node: number, content: number): boolean =>
    holdings.holds(node, content) &&
    network.neighbours[node].some((neighbour) => holdings.holds(neighbour, content));

  /** The paper's i*: what saves the node's own cell most, of all that fit in place of `dropped`. */
  function replacement(node: number, dropped: number): number {
    const { contents, pairs } = wanted[node];
    let best = NONE;
    let bestSaving = 0;
    for (let index = 0; index < contents.length; index++) {
      const bytes = sizes[contents[index]];
      if (bytes > room[node] + sizes[dropped]) continue;
      const pair = pairs[index];
      const saving = demand.weights[pair] * working.fetchTime(pair, bytes);
      if (saving <= bestSaving) continue;
      best = contents[index];
      bestSaving = saving;
    }
    return best;
  }

  /** Returns by how much the total delay falls. */
  function swap(node: number, dropped: number, added: number): number {
    room[node] += sizes[dropped] - sizes[added];
    return working.toggle(node, dropped) + working.toggle(node, added);
  }

  const work = { swapsTried: 0, swapsKept: 0 };
  for (let content = 0; content < sizes.length; content++) {
    const swaps: (readonly [node: number, added: number])[] = [];
    let fall = 0;
    for (let node = 0; node < network.nodes.length; node++) {
      const added = isDuplicate(node, content) ? replacement(node, content) : NONE;
      if (added === NONE) continue;
      fall += swap(node, content, added);
      swaps.push([node, added]);
    }
    work.swapsTried += swaps.length;
    if (fall > 0) work.swapsKept += swaps.length;
    else for (const [node, added] of swaps) swap(node, added, content);
  }
  return { placement: holdings.toPlacement(), work };
}
