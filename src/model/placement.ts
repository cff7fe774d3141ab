import { sum } from '../core/arrays.js';

/** Per node, the contents that it holds, ascending; the paper's x. */
export type Placement = readonly (readonly number[])[];

export function emptyPlacement(nodeCount: number): Placement {
  return Array.from({ length: nodeCount }, () => []);
}

export function bytesOf(contents: readonly number[], sizes: ArrayLike<number>): number {
  return sum(contents.map((content) => sizes[content]));
}

/** Tells which node holds which content, without side effects. */
export interface Holders {
  holds(node: number, content: number): boolean;
}

/** A placement that can change and answers `holds` in constant time: one bit per pair. */
export class Holdings implements Holders {
  // One content's bits lie together, because a lookup asks several nodes for the same content.
  private readonly bits: Uint8Array;
  /** A content has `stride` bytes. With four nodes or fewer, 2^`sharing` contents have one byte. */
  private readonly stride: number;
  private readonly sharing: number;
  /** Keeps the compiler from dropping the loads of `prefetch`. */
  private prefetched = 0;

  constructor(
    private readonly nodeCount: number,
    private readonly contentCount: number,
    placement: Placement = [],
  ) {
    this.stride = Math.ceil(nodeCount / 8);
    this.sharing = Math.max(0, 3 - Math.ceil(Math.log2(nodeCount)));
    this.bits = new Uint8Array(this.stride * ((contentCount >> this.sharing) + 1));
    placement.forEach((contents, node) => contents.forEach((content) => this.add(node, content)));
  }

  holds(node: number, content: number): boolean {
    return (this.bits[this.byteOf(node, content)] & this.bitOf(node, content)) !== 0;
  }

  add(node: number, content: number): void {
    this.bits[this.byteOf(node, content)] |= this.bitOf(node, content);
  }

  remove(node: number, content: number): void {
    this.bits[this.byteOf(node, content)] &= ~this.bitOf(node, content);
  }

  /** Loads who holds these contents into the processor's cache: all of it, up to 1,000 nodes. */
  prefetch(contents: Int32Array): void {
    const { bits, stride } = this;
    let any = 0;
    for (let at = 0; at < contents.length; at++) {
      const first = this.byteOf(0, contents[at]);
      any |= bits[first] | bits[first + (stride >> 1)] | bits[first + stride - 1];
    }
    this.prefetched = any;
  }

  toPlacement(): Placement {
    const { nodeCount, contentCount } = this;
    const placement = Array.from({ length: nodeCount }, (): number[] => []);
    for (let content = 0; content < contentCount; content++) {
      for (let first = 0; first < nodeCount; first += 8) {
        if (this.bits[this.byteOf(first, content)] === 0) continue;
        for (let node = first; node < Math.min(first + 8, nodeCount); node++)
          if (this.holds(node, content)) placement[node].push(content);
      }
    }
    return placement;
  }

  private byteOf(node: number, content: number): number {
    return (content >> this.sharing) * this.stride + (node >> 3);
  }

  private bitOf(node: number, content: number): number {
    return 1 << (((content << (3 - this.sharing)) + node) & 7);
  }
}
