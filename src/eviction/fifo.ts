import type { Cache, OnEvict } from './cache.js';
import { Ring } from './ring.js';

/** Evicts what came first. */
export class Fifo implements Cache {
  private readonly ring = new Ring();
  private usedBytes = 0;

  constructor(
    private readonly storage: number,
    private readonly onEvict: OnEvict,
  ) {}

  use(): void {
    // The order of arrival is all that counts.
  }

  admit(content: number, bytes: number): boolean {
    const { ring, storage } = this;
    if (bytes > storage) return false;
    while (this.usedBytes + bytes > storage) {
      const oldest = ring.shift();
      this.usedBytes -= ring.bytes(oldest);
      this.onEvict(ring.content(oldest), ring.bytes(oldest));
    }
    ring.push(content, bytes);
    this.usedBytes += bytes;
    return true;
  }
}
