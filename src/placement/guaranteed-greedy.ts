import { grown } from '../core/arrays.js';
import { EventQueue } from '../core/event-queue.js';
import { NONE } from '../core/ids.js';
import { ORIGIN } from '../model/network.js';
import { idleTime } from '../model/routes.js';
import type { Problem, Solution } from './problem.js';
import { rankingsOf, type Rankings } from './rankings.js';
import { WorkingPlacement } from './working-placement.js';

/** Copies that might be added, by the delay that they were last known to save per byte. */
class Candidates {
  readonly queue = new EventQueue();
  nodes = new Int32Array(1024);
  contents = new Int32Array(1024);
  private count = 0;

  add(node: number, content: number, savingPerByte: number): void {
    if (this.count === this.nodes.length) {
      this.nodes = grown(this.nodes, 0);
      this.contents = grown(this.contents, 0);
    }
    this.nodes[this.count] = node;
    this.contents[this.count] = content;
    this.queue.schedule(this.count++, -savingPerByte);
  }
}

/**
 * Repeatedly adds the copy that fits and saves most delay per byte in the whole network.
 *
 * Evaluation is lazy (Minoux, "Accelerated greedy algorithms for maximizing submodular set
 * functions", 1978): a saving that has fallen is corrected only when it reaches the top of the
 * queue. Where a slower source can rank before a faster one, as under `neighbour-first`, the saving is
 * not submodular and can rise; those copies are queued anew at once.
 */
export function guaranteedGreedy(problem: Problem): Solution {
  const { network, delivery, sizes } = problem;
  const working = new WorkingPlacement(problem);
  const room = network.nodes.map(({ storage }) => storage);
  const rankings = rankingsOf(delivery);
  const candidates = firstCandidates(problem, rankings);
  const { queue } = candidates;

  const savingPerByte = (node: number, content: number): number =>
    sizes[content] > room[node] || working.holdings.holds(node, content)
      ? 0
      : working.saving(node, content) / sizes[content];

  function add(node: number, content: number): void {
    const bytes = sizes[content];
    const risen = new Set<number>();
    room[node] -= bytes;
    working.toggle(node, content, NONE, (former) => {
      const ranked = rankings[former.place].of(bytes);
      const time = idleTime(former, bytes);
      const slow = ranked
        .slice(0, ranked.indexOf(former))
        .filter((route) => idleTime(route, bytes) > time);
      const isSlowerNow = slow.some(({ source }) => source === node);
      for (const { source } of isSlowerNow ? ranked : slow)
        if (source !== ORIGIN) risen.add(source);
    });
    for (const other of risen) {
      const value = savingPerByte(other, content);
      if (value > 0) candidates.add(other, content, value);
    }
  }

  while (queue.size > 0) {
    const candidate = queue.pop();
    const node = candidates.nodes[candidate];
    const content = candidates.contents[candidate];
    const value = savingPerByte(node, content);
    if (value <= 0) continue;
    if (-value > queue.nextTime) queue.schedule(candidate, -value);
    else add(node, content);
  }
  return { placement: working.holdings.toPlacement() };
}

/** The copies that would save delay in an empty network. */
function firstCandidates(
  { network, delivery, sizes, demand }: Problem,
  rankings: readonly Rankings[],
): Candidates {
  const candidates = new Candidates();
  const savings = new Float64Array(network.nodes.length);
  sizes.forEach((bytes, content) => {
    const sources: number[] = [];
    for (let pair = demand.starts[content]; pair < demand.starts[content + 1]; pair++) {
      const place = demand.places[pair];
      const miss = idleTime(delivery.places[place].origin.extra, bytes);
      for (const { source, extra } of rankings[place].of(bytes)) {
        if (source === ORIGIN || bytes > network.nodes[source].storage) continue;
        if (savings[source] === 0) sources.push(source);
        savings[source] += demand.weights[pair] * (miss - idleTime(extra, bytes));
      }
    }
    for (const node of sources) {
      if (savings[node] > 0) candidates.add(node, content, savings[node] / bytes);
      savings[node] = 0;
    }
  });
  return candidates;
}
