import type { Cache, CacheFactory } from './cache.js';
import { ContentIndex } from '../core/content-index.js';
import { Ring } from './ring.js';

/** So that a cache of a few contents does not compact at almost every use. */
const SPARE_ENTRIES = 32;
/** Entries whose positions are prefetched at a time. */
const AHEAD = 64;

/**
 * Evicts the least recently used content, by lazy deletion: a use queues the content again, and only
 * its latest entry counts. A use reads nothing, so it never waits for memory. Its entry gets the
 * content's bytes when an earlier one leaves the queue. A library's Map would hold at most 2^24.
 */
export class Lru implements Cache {
  private readonly ring = new Ring();
  private readonly latest = new ContentIndex();
  private held = 0;
  private usedBytes = 0;
  private readonly prefetched = new Int32Array(AHEAD);

  constructor(
    private readonly storage: number,
    private readonly onEvict: Parameters<CacheFactory>[1],
  ) {}

  use(content: number): void {
    this.queue(content, 0);
    if (this.ring.length > 2 * this.held + SPARE_ENTRIES) this.compact();
  }

  admit(content: number, bytes: number): boolean {
    if (bytes > this.storage) return false;
    while (this.usedBytes + bytes > this.storage) {
      const oldest = this.ring.shift();
      if (this.isLatest(oldest)) this.evict(this.ring.content(oldest), this.ring.bytes(oldest));
    }
    this.queue(content, bytes);
    this.held++;
    this.usedBytes += bytes;
    return true;
  }

  private queue(content: number, bytes: number): void {
    this.latest.set(content, this.ring.push(content, bytes));
  }

  private evict(content: number, bytes: number): void {
    this.latest.delete(content);
    this.held--;
    this.usedBytes -= bytes;
    this.onEvict(content, bytes);
  }

  private compact(): void {
    const { ring } = this;
    for (let left = ring.length; left > 0; left--) {
      const oldest = ring.shift();
      if (this.isLatest(oldest)) this.queue(ring.content(oldest), ring.bytes(oldest));
    }
  }

  /** For an entry that leaves the queue. It hands any bytes that it has on to the latest. */
  private isLatest(position: number): boolean {
    const { ring } = this;
    if (position % AHEAD === 0) this.prefetch(position);
    const latest = this.latest.get(ring.content(position));
    const bytes = ring.bytes(position);
    if (bytes > 0) ring.setBytes(latest, bytes);
    return latest === position;
  }

  /** In one loop the misses in the processor's cache overlap. It changes no result. */
  private prefetch(position: number): void {
    const { ring, latest, prefetched } = this;
    for (let ahead = 0; ahead < AHEAD; ahead++)
      prefetched[ahead] = latest.get(ring.content(position + ahead));
  }
}
