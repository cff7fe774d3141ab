import { NONE } from '../core/ids.js';

/**
 * A hash table from contents to slots, with linear probing. Its memory follows what it holds, which
 * an array by content would not, and it is several times faster than a Map (bench/eviction.js).
 */
export class ContentIndex {
  /** Pairs of a content, or NONE, and its slot. */
  private table = new Int32Array(16).fill(NONE);
  /** Keeps as many top bits of a hash as number the pairs. */
  private shift = 29;
  private count = 0;

  /** The slot of `content`, or NONE. */
  get(content: number): number {
    return this.table[this.find(content) + 1];
  }

  /** The content must be absent. */
  add(content: number, slot: number): void {
    if (4 * ++this.count > this.table.length) this.grow();
    this.write(content, slot);
  }

  /** The content must be present. */
  delete(content: number): void {
    const { table } = this;
    const mask = table.length - 1;
    let hole = this.find(content);
    // Later pairs move back into the hole, unless that would put them before their home.
    for (let at = (hole + 2) & mask; table[at] !== NONE; at = (at + 2) & mask) {
      if (((at - this.home(table[at])) & mask) < ((at - hole) & mask)) continue;
      table[hole] = table[at];
      table[hole + 1] = table[at + 1];
      hole = at;
    }
    table[hole] = table[hole + 1] = NONE;
    this.count--;
  }

  /** Fibonacci hashing, which spreads consecutive numbers evenly. */
  private home(content: number): number {
    return (Math.imul(content, 0x9e3779b1) >>> this.shift) << 1;
  }

  /** Where `content` is, or else where it would go. */
  private find(content: number): number {
    const { table } = this;
    let at = this.home(content);
    while (table[at] !== content && table[at] !== NONE) at = (at + 2) & (table.length - 1);
    return at;
  }

  private write(content: number, slot: number): void {
    const at = this.find(content);
    this.table[at] = content;
    this.table[at + 1] = slot;
  }

  private grow(): void {
    const old = this.table;
    this.table = new Int32Array(2 * old.length).fill(NONE);
    this.shift--;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at] !== NONE) this.write(old[at], old[at + 1]);
    }
  }
}
