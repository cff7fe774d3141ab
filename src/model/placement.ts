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
  private readonly stride: number;

  constructor(
    private readonly nodeCount: number,
    private readonly contentCount: number,
    placement: Placement = [],
  ) {
    this.stride = Math.ceil(nodeCount / 8);
    this.bits = new Uint8Array(this.stride * contentCount);
    placement.forEach((contents, node) => contents.forEach((content) => this.add(node, content)));
  }

  holds(node: number, content: number): boolean {
    return (this.bits[content * this.stride + (node >> 3)] & (1 << (node & 7))) !== 0;
  }

  add(node: number, content: number): void {
    this.bits[content * this.stride + (node >> 3)] |= 1 << (node & 7);
  }

  remove(node: number, content: number): void {
    this.bits[content * this.stride + (node >> 3)] &= ~(1 << (node & 7));
  }

  toPlacement(): Placement {
    const placement = Array.from({ length: this.nodeCount }, (): number[] => []);
    for (let content = 0, byte = 0; content < this.contentCount; content++) {
      for (let firstNode = 0; firstNode < this.nodeCount; firstNode += 8, byte++) {
        for (let rest = this.bits[byte], node = firstNode; rest !== 0; rest >>= 1, node++) {
          if (rest & 1) placement[node].push(content);
        }
      }
    }
    return placement;
  }
}
