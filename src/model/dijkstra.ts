import { EventQueue } from '../core/event-queue.js';
import { NONE } from '../core/ids.js';
import { ORIGIN, type Network } from './network.js';
import type { IsOpen } from './path-finder.js';

/** Paths are chosen for a content of this many bytes, whatever is sent. */
const REFERENCE_BYTES = 1e6;
/** Costs this close are a tie: sums of the same terms in another order must not differ. */
const TIE = 1e-12;

/**
 * One search after another for the cheapest paths between a root and all nodes (Dijkstra, "A note
 * on two problems in connexion with graphs", 1959). Links cost the same in both directions.
 *
 * Of two equally cheap paths the one with fewer links wins, and then the one that, read from the
 * receiving node toward the source, first goes to a node listed earlier.
 */
export class Dijkstra {
  /** ORIGIN, from which bytes come, or the node that they go to. */
  root: number | undefined;
  /** The nodes whose path is final, nearest first. */
  readonly settled: number[] = [];
  /** Per node with a path so far, the channel by which its bytes come from or go toward the root. */
  readonly via: Int32Array;
  readonly hops: Int32Array;
  private readonly costs: Float64Array;
  private readonly isSettled: Uint8Array;
  private readonly queue = new EventQueue();

  constructor(
    private readonly network: Network,
    private readonly isOpen: IsOpen,
  ) {
    const { length } = network.nodes;
    this.via = new Int32Array(length).fill(NONE);
    this.hops = new Int32Array(length);
    this.costs = new Float64Array(length).fill(Infinity);
    this.isSettled = new Uint8Array(length);
  }

  /** Settles every node whose path has at most `maxHops` links, and maybe more. */
  search(root: number, maxHops = Infinity): void {
    const { network, queue, hops, costs } = this;
    this.reset(root);
    // Every later path extends a queued one, so none can be short once no queued one is.
    let shortQueued = 0;
    const relax = (node: number, channel: number, parent: number): void => {
      if (this.isSettled[node] || !this.isOpen(channel)) return;
      const { latency, bandwidth } = network.channels[channel];
      const cost =
        (parent === ORIGIN ? 0 : costs[parent]) + latency + (8 * REFERENCE_BYTES) / bandwidth;
      const count = parent === ORIGIN ? 1 : hops[parent] + 1;
      if (!this.isBetter(node, cost, count, parent)) return;
      shortQueued += +(count <= maxHops) - +(costs[node] < Infinity && hops[node] <= maxHops);
      [costs[node], hops[node], this.via[node]] = [cost, count, channel];
      queue.schedule(node, cost);
    };
    if (root === ORIGIN) network.gateways.forEach(({ node }, index) => relax(node, index, ORIGIN));
    else {
      queue.schedule(root, (costs[root] = hops[root] = 0));
      shortQueued++;
    }
    while (shortQueued > 0) {
      const node = queue.pop();
      if (hops[node] <= maxHops) shortQueued--;
      this.isSettled[node] = 1;
      this.settled.push(node);
      network.neighbours[node].forEach((next, index) => {
        const inward = network.incoming[node][index];
        relax(next, root === ORIGIN ? network.reverseOf(inward) : inward, node);
      });
    }
  }

  has(node: number): boolean {
    return this.isSettled[node] === 1;
  }

  /** The next node on a path toward the root. */
  parentOf(node: number): number {
    const { from, to } = this.network.channels[this.via[node]];
    return this.root === ORIGIN ? from : to;
  }

  private isBetter(node: number, cost: number, hops: number, parent: number): boolean {
    const known = this.costs[node];
    if (!(Math.abs(cost - known) <= TIE * cost)) return cost < known;
    if (hops !== this.hops[node]) return hops < this.hops[node];
    let [own, other] = [parent, this.parentOf(node)];
    // Where the root receives, what counts is where the two paths first part on leaving it.
    while (this.root !== ORIGIN && this.parentOf(own) !== this.parentOf(other))
      [own, other] = [this.parentOf(own), this.parentOf(other)];
    return own < other;
  }

  /** Costs only as much as the last search reached. */
  private reset(root: number): void {
    const { queue, settled } = this;
    while (queue.size > 0) settled.push(queue.pop());
    for (const node of settled) {
      this.costs[node] = Infinity;
      this.via[node] = NONE;
      this.isSettled[node] = 0;
    }
    settled.length = 0;
    this.root = root;
  }
}
