import type { Network } from '../model/network.js';
import { bytesOf, Holdings, type Placement } from '../model/placement.js';

/** What the nodes hold, and how much of their storage is taken. */
export class Storage {
  readonly holdings: Holdings;
  /** Per node, in bytes; room reserved for a content on its way counts. */
  readonly used: Float64Array;
  /** Whether any node has held any content so far. */
  hasHeld: boolean;
  private readonly prefetched = new Float64Array(2);

  constructor(
    private readonly network: Network,
    private readonly sizes: Float64Array,
    placement: Placement,
  ) {
    this.holdings = new Holdings(network.nodes.length, sizes.length, placement);
    this.used = new Float64Array(network.nodes.length);
    this.hasHeld = placement.some(({ length }) => length > 0);
    placement.forEach((contents, node) => this.allocate(node, bytesOf(contents, sizes)));
  }

  /** Loads into the processor's cache what requests for these contents look up. */
  prefetch(contents: Int32Array): void {
    const { sizes, prefetched } = this;
    for (let at = 0; at < contents.length; at++) prefetched[at & 1] = sizes[contents[at]];
    this.holdings.prefetch(contents);
  }

  free(node: number): number {
    return this.network.nodes[node].storage - this.used[node];
  }

  /** Every byte stored passes through here, so no policy can exceed storage unnoticed. */
  allocate(node: number, bytes: number): void {
    const { id, storage } = this.network.nodes[node];
    this.used[node] += bytes;
    if (this.used[node] > storage) {
      throw new Error(`Node ${id} was given ${this.used[node]} bytes but can store ${storage}.`);
    }
  }

  release(node: number, bytes: number): void {
    this.used[node] -= bytes;
  }

  add(node: number, content: number, bytes: number): void {
    this.allocate(node, bytes);
    this.holdings.add(node, content);
    this.hasHeld = true;
  }

  remove(node: number, content: number, bytes: number): void {
    this.used[node] -= bytes;
    this.holdings.remove(node, content);
  }

  clear(node: number): void {
    this.used[node] = 0;
    for (let content = 0; content < this.sizes.length; content++) {
      this.holdings.remove(node, content);
    }
  }
}
