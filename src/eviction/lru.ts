import { ContentIndex } from '../core/content-index.js';
import { NONE } from '../core/ids.js';
import type { Cache, OnEvict } from './cache.js';
import { Ring } from './ring.js';

/** So that a cache of a few contents does not compact at almost every use. */
const SPARE_ENTRIES = 32;

/**
 * Evicts the least recently used content, by lazy deletion: a use queues the content again, and only
 * its latest entry counts. That entry gets the content's bytes when an earlier one leaves the queue.
 * A library's Map would hold at most 2^24 contents.
 */
export class Lru implements Cache {
  private readonly ring = new Ring();
  /** Positions of the contents that are queued more than once. Most never are, so it stays small. */
  private readonly latest = new ContentIndex();
  private held = 0;
  private usedBytes = 0;

  constructor(
    private readonly storage: number,
    private readonly onEvict: OnEvict,
  ) {}

  use(content: number): void {
    this.latest.set(content, this.ring.push(content, 0));
    if (this.ring.length > 2 * this.held + SPARE_ENTRIES) this.compact();
  }

  admit(content: number, bytes: number): boolean {
    const { ring, storage } = this;
    if (bytes > storage) return false;
    while (this.usedBytes + bytes > storage) {
      const oldest = ring.shift();
      if (!this.isLatest(oldest)) continue;
      this.held--;
      this.usedBytes -= ring.bytes(oldest);
      this.onEvict(ring.content(oldest), ring.bytes(oldest));
    }
    ring.push(content, bytes);
    this.held++;
    this.usedBytes += bytes;
    return true;
  }

  private compact(): void {
    const { ring } = this;
    for (let left = ring.length; left > 0; left--) {
      const oldest = ring.shift();
      if (this.isLatest(oldest)) ring.push(ring.content(oldest), ring.bytes(oldest));
    }
  }

  /** For an entry that leaves the queue. If there is a later one, that gets any bytes that it has. */
  private isLatest(position: number): boolean {
    const { ring } = this;
    const content = ring.content(position);
    const latest = this.latest.get(content);
    if (latest === NONE) return true;
    if (latest === position) this.latest.delete(content);
    else if (ring.bytes(position) > 0) ring.setBytes(latest, ring.bytes(position));
    return latest === position;
  }
}
