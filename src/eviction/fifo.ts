import type { Cache, CacheFactory } from './cache.js';

/** Evicts what came first. Its ring buffer is read and written in order, which a list would not be. */
export class Fifo implements Cache {
  /** Pairs of a content and its bytes, from `oldest` on. The length is a power of two. */
  private ring = new Float64Array(8);
  private oldest = 0;
  private length = 0;
  private usedBytes = 0;

  constructor(
    private readonly storage: number,
    private readonly onEvict: Parameters<CacheFactory>[1],
  ) {}

  use(): void {
    // The order of arrival is all that counts.
  }

  admit(content: number, bytes: number): boolean {
    if (bytes > this.storage) return false;
    while (this.usedBytes + bytes > this.storage) this.evict();
    if (this.length === this.ring.length) this.grow();
    const at = (this.oldest + this.length) & (this.ring.length - 1);
    this.ring[at] = content;
    this.ring[at + 1] = bytes;
    this.length += 2;
    this.usedBytes += bytes;
    return true;
  }

  private evict(): void {
    const { ring, oldest } = this;
    this.oldest = (oldest + 2) & (ring.length - 1);
    this.length -= 2;
    this.usedBytes -= ring[oldest + 1];
    this.onEvict(ring[oldest] | 0, ring[oldest + 1]);
  }

  private grow(): void {
    const { ring, oldest } = this;
    this.ring = new Float64Array(2 * ring.length);
    this.ring.set(ring.subarray(oldest));
    this.ring.set(ring.subarray(0, oldest), ring.length - oldest);
    this.oldest = 0;
  }
}
