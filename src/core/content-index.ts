import { NONE } from './ids.js';

/** An array by content is used while it is at most so many times as long as the entries are many. */
const MAX_SPARSENESS = 32;

/**
 * A map from contents to small integers, whose memory follows what it holds. It is a hash table
 * with linear probing, or an array by content where it holds a good part of them. Either is several
 * times as fast as a Map (bench/eviction.js).
 */
export class ContentIndex {
  private isArray = false;
  /** The values by content; or pairs of a content and its value. NONE marks what is free. */
  private table = new Int32Array(16).fill(NONE);
  /** Keeps as many top bits of a hash as number the pairs. */
  private shift = 29;
  private pairs = 0;

  /** NONE if the content is absent. */
  get(content: number): number {
    const { table } = this;
    if (this.isArray) return content < table.length ? table[content] : NONE;
    return table[this.find(content) + 1];
  }

  set(content: number, value: number): void {
    if (this.isArray && content < this.table.length) this.table[content] = value;
    else if (this.isArray || 4 * this.pairs >= this.table.length) this.rebuildWith(content, value);
    else this.setPair(content, value);
  }

  /** The content must be present. */
  delete(content: number): void {
    if (this.isArray) this.table[content] = NONE;
    else this.deletePair(content);
  }

  private setPair(content: number, value: number): void {
    const at = this.find(content);
    if (this.table[at] === NONE) this.pairs++;
    this.table[at] = content;
    this.table[at + 1] = value;
  }

  private deletePair(content: number): void {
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
    this.pairs--;
  }

  /** Fibonacci hashing, which spreads consecutive numbers evenly. */
  private home(content: number): number {
    return (Math.imul(content, 0x9e3779b1) >>> this.shift) << 1;
  }

  /** Where the content's pair is, or else where it would go. */
  private find(content: number): number {
    const { table } = this;
    let at = this.home(content);
    while (table[at] !== content && table[at] !== NONE) at = (at + 2) & (table.length - 1);
    return at;
  }

  /** Moves to the form that suits the entries, with room for them to grow. */
  private rebuildWith(content: number, value: number): void {
    const { table, isArray } = this;
    const forEach = (visit: (content: number, value: number) => void): void => {
      for (let at = isArray ? 0 : 1; at < table.length; at += isArray ? 1 : 2)
        if (table[at] !== NONE) visit(isArray ? at : table[at - 1], table[at]);
      visit(content, value);
    };
    let [count, span] = [0, 0];
    forEach((held) => {
      count++;
      span = Math.max(span, held + 1);
    });
    const arrayLength = Math.ceil(1.5 * span);
    const bits = Math.ceil(Math.log2(3 * count));
    this.isArray = arrayLength <= MAX_SPARSENESS * count;
    this.table = new Int32Array(this.isArray ? arrayLength : 2 * 2 ** bits).fill(NONE);
    this.shift = 32 - bits;
    this.pairs = 0;
    forEach((held, its) => this.set(held, its));
  }
}
