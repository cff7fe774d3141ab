import { createRequire } from 'node:module';
import type seedrandom from 'seedrandom';
import { grown } from './arrays.js';
import { scramble } from './integers.js';

// The package's index loads six other generators and node:crypto.
const alea = createRequire(import.meta.url)('seedrandom/lib/alea.js') as typeof seedrandom.alea;

const NO_NUMBERS: Float64Array = new Float64Array(0);

/** One reproducible stream of random numbers, identified by its name parts. */
export class Random {
  protected generate: () => number;
  /** Numbers that `peek` has generated, of which so many have been used. */
  private ahead = NO_NUMBERS;
  private used = 0;

  constructor(...name: readonly (string | number)[]) {
    this.generate = alea(JSON.stringify(name));
  }

  /** Uniform on [0, 1), with 32 random bits. */
  next(): number {
    return this.used < this.ahead.length ? this.ahead[this.used++] : this.generate();
  }

  /** What `next` will give, at least `count` numbers. They are valid until the next peek. */
  peek(count: number): Float64Array {
    const { generate, used } = this;
    const left = this.ahead.length - used;
    if (count > this.ahead.length) this.ahead = grown(this.ahead, count);
    const ahead = this.ahead.copyWithin(0, used, used + left);
    for (let at = left; at < ahead.length; at++) ahead[at] = generate();
    this.used = 0;
    return ahead;
  }

  /** Uses up so many of the numbers that were peeked at. */
  skip(count: number): void {
    this.used += count;
  }

  uniform(min: number, max: number): number {
    return min + (max - min) * this.next();
  }

  /** Uniform on the integers from 0 up to, but without, `count`. */
  integer(count: number): number {
    return Math.floor(this.next() * count);
  }

  exponential(mean: number): number {
    return -mean * Math.log(1 - this.next());
  }

  /** Standard normal, by the Box-Muller transform. */
  normal(): number {
    return Math.sqrt(this.exponential(2)) * Math.cos(2 * Math.PI * this.next());
  }

  shuffle(items: { length: number; [index: number]: number }): void {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.integer(last + 1);
      const item = items[last];
      items[last] = items[other];
      items[other] = item;
    }
  }
}

/**
 * Draws that depend on an id alone, not on which ids came before it. Seeding a stream for each of
 * a million ids takes seconds, so this hashes the id and counts on from there.
 */
export class RandomById extends Random {
  private readonly salt: number;
  private state = 0;

  constructor(source: Random) {
    super();
    this.salt = source.integer(2 ** 32) | 0;
    this.generate = () => (scramble((this.state = (this.state + 0x9e3779b9) | 0)) >>> 0) / 2 ** 32;
  }

  of(id: string): Random {
    this.state = this.salt;
    for (let at = 0; at < id.length; at++) this.state = scramble(this.state + id.charCodeAt(at));
    return this;
  }
}

/** Opens the stream for one purpose, so that drawing more for one never shifts another. */
export type Streams = (...purpose: readonly (string | number)[]) => Random;

export function streamsOf(seed: number, replication: number): Streams {
  return (...purpose) => new Random(seed, replication, ...purpose);
}
