/** Positions count on modulo this, so that they stay small integers. */
const POSITIONS = 2 ** 30;

/**
 * A queue of contents with their bytes in a ring buffer, which is read and written in order where a
 * linked list would miss the processor's cache. An entry keeps its position while it is queued.
 */
export class Ring {
  length = 0;
  /** The position of the oldest entry. */
  private first = 0;
  /** Pairs of a content and its bytes. Their number is a power of two. */
  private entries = new Float64Array(8);
  private mask = 3;

  /** Gives the new entry's position. */
  push(content: number, bytes: number): number {
    if (this.length > this.mask) this.grow();
    const position = (this.first + this.length++) & (POSITIONS - 1);
    this.entries[2 * (position & this.mask)] = content;
    this.setBytes(position, bytes);
    return position;
  }

  /** Removes the oldest entry and gives its position, which can be read until the next push. */
  shift(): number {
    const { first } = this;
    this.first = (first + 1) & (POSITIONS - 1);
    this.length--;
    return first;
  }

  content(position: number): number {
    return this.entries[2 * (position & this.mask)] | 0;
  }

  bytes(position: number): number {
    return this.entries[2 * (position & this.mask) + 1];
  }

  setBytes(position: number, bytes: number): void {
    this.entries[2 * (position & this.mask) + 1] = bytes;
  }

  /** With the old entries in both halves, every position finds its own under the wider mask. */
  private grow(): void {
    const old = this.entries;
    this.entries = new Float64Array(2 * old.length);
    this.entries.set(old);
    this.entries.set(old, old.length);
    this.mask = old.length - 1;
  }
}
