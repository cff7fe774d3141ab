import { createRequire } from 'node:module';
import type seedrandom from 'seedrandom';
import { scramble } from './integers.js';

// The package's index loads six other generators and node:crypto.
const alea = createRequire(import.meta.url)('seedrandom/lib/alea.js') as typeof seedrandom.alea;

/** One reproducible stream of random numbers, identified by its name parts. */
export class Random {
  /** Uniform on [0, 1), with 32 random bits. */
  next: () => number;

  constructor(...name: readonly (string | number)[]) {
    this.next = alea(JSON.stringify(name));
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
    this.next = () => (scramble((this.state = (this.state + 0x9e3779b9) | 0)) >>> 0) / 2 ** 32;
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
