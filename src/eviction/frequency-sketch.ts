import { scramble } from '../core/integers.js';

const HASHES = 4;
const MAX_COUNT = 15;
const COUNTERS_PER_ENTRY = 16;
/** All counts are halved after so many uses per entry of the cache. */
const SAMPLE_PER_ENTRY = 10;

/** TinyLFU's recent frequencies: a count-min sketch with small counters that age by halving. */
export class FrequencySketch {
  private counters = new Uint8Array(1024);
  private entries = 1;
  private sampled = 0;

  /** A cache of bytes learns only as it fills how many contents it has room for. */
  fit(entries: number): void {
    if (entries <= this.entries) return;
    this.entries = entries;
    const old = this.counters;
    if (entries * COUNTERS_PER_ENTRY <= old.length) return;
    // A hash gains one bit, so its counter is at one of the two copies of its old one.
    this.counters = new Uint8Array(2 * old.length);
    this.counters.set(old);
    this.counters.set(old, old.length);
  }

  add(content: number): void {
    const { counters } = this;
    const least = this.frequency(content);
    if (least === MAX_COUNT) return;
    // Conservative update: higher counters already overestimate.
    for (let hash = 0; hash < HASHES; hash++) {
      const at = this.indexOf(content, hash);
      if (counters[at] === least) counters[at]++;
    }
    if (++this.sampled < SAMPLE_PER_ENTRY * this.entries) return;
    for (let at = 0; at < counters.length; at++) counters[at] >>= 1;
    this.sampled >>= 1;
  }

  frequency(content: number): number {
    let least = MAX_COUNT;
    for (let hash = 0; hash < HASHES; hash++)
      least = Math.min(least, this.counters[this.indexOf(content, hash)]);
    return least;
  }

  private indexOf(content: number, hash: number): number {
    return scramble(content + Math.imul(hash + 1, 0x9e3779b9)) & (this.counters.length - 1);
  }
}
