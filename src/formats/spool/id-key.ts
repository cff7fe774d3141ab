import { scramble } from '../../core/integers.js';

const ZERO = 0x30;
const WORD = 2 ** 32;

export function hashOf(low: number, high: number): number {
  return scramble(low ^ Math.imul(high, 0x9e3779b1));
}

/**
 * One id, ready to be looked up without making a string of it. An id that is a 64-bit number in
 * its one plain spelling (`7`, not `007`) is kept as that number. Readers reuse their keys.
 */
export class IdKey {
  isText = false;
  /** The halves of a number; or the hash and the length of a text. */
  low = 0;
  high = 0;
  /** Where a text lies, in UTF-8. */
  bytes: Buffer = Buffer.alloc(0);
  start = 0;

  setNumber(low: number, high: number): this {
    this.isText = false;
    this.low = low | 0;
    this.high = high | 0;
    return this;
  }

  setText(text: string): this {
    const bytes = Buffer.from(text);
    return this.setBytes(bytes, 0, bytes.length);
  }

  setBytes(bytes: Buffer, start: number, end: number): this {
    const length = end - start;
    if (length === 0 || length > 20 || (length > 1 && bytes[start] === ZERO)) {
      return this.setAsText(bytes, start, end);
    }
    let low = 0;
    let high = 0;
    for (let at = start; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) return this.setAsText(bytes, start, end);
      low = low * 10 + digit;
      if (at - start < 9) continue;
      const carry = Math.floor(low / WORD);
      high = high * 10 + carry;
      low -= carry * WORD;
    }
    return high < WORD ? this.setNumber(low, high) : this.setAsText(bytes, start, end);
  }

  /** A hash in [0, 1) of this id and `salt`, for sampling contents by id. */
  fraction(salt: number): number {
    return (scramble(hashOf(this.low, this.high) ^ salt) >>> 0) / WORD;
  }

  private setAsText(bytes: Buffer, start: number, end: number): this {
    let hash = 0x811c9dc5 | 0; // FNV-1a
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    this.isText = true;
    this.low = hash;
    this.high = end - start;
    this.bytes = bytes;
    this.start = start;
    return this;
  }
}
