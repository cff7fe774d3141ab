import { createRequire } from 'node:module';
import type seedrandom from 'seedrandom';

// The package's index loads six other generators and node:crypto.
const alea = createRequire(import.meta.url)('seedrandom/lib/alea.js') as typeof seedrandom.alea;

/** One reproducible stream of random numbers, identified by its name parts. */
export class Random {
  /** Uniform on [0, 1), with 32 random bits. */
  readonly next: () => number;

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

/** Opens the stream for one purpose, so that drawing more for one never shifts another. */
export type Streams = (...purpose: readonly (string | number)[]) => Random;

export function streamsOf(seed: number, replication: number): Streams {
  return (...purpose) => new Random(seed, replication, ...purpose);
}
