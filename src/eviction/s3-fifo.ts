import { ContentIndex } from '../core/content-index.js';
import { NONE } from '../core/ids.js';
import type { Cache, OnEvict } from './cache.js';
import { Queue } from './queue.js';
import { Slots } from './slots.js';

const SMALL_SHARE = 0.1;
const GHOST_SHARE = 0.9;
const USES_TO_PROMOTE = 2;
const MAX_USES = 3;

/**
 * S3-FIFO (Yang et al., "FIFO queues are all you need for cache eviction", SOSP 2023).
 * A new content enters a small queue and moves on to the main one only if it is used
 * there. A ghost queue remembers those that were not, and if one returns it goes straight to main.
 */
export class S3Fifo implements Cache {
  private readonly slots = new Slots();
  /** Held contents and ghosts alike. A slot's tag counts its uses. */
  private readonly index = new ContentIndex();
  private readonly small: Queue;
  private readonly main: Queue;
  private readonly ghosts: Queue;

  constructor(
    private readonly storage: number,
    private readonly onEvict: OnEvict,
  ) {
    this.small = new Queue(this.slots, Math.floor(storage * SMALL_SHARE));
    this.main = new Queue(this.slots, storage - this.small.capacity);
    this.ghosts = new Queue(this.slots, Math.floor(storage * GHOST_SHARE));
  }

  use(content: number): void {
    const slot = this.index.get(content);
    this.slots.setTag(slot, Math.min(this.slots.tag(slot) + 1, MAX_USES));
  }

  admit(content: number, bytes: number): boolean {
    const { small, main } = this;
    const ghost = this.index.get(content);
    if (ghost !== NONE) this.forget(this.ghosts, ghost);
    if (bytes > small.capacity) return false;
    while (small.bytes + main.bytes + bytes > this.storage) {
      if (main.bytes > main.capacity || small.bytes === 0) this.evictFromMain();
      else this.evictFromSmall();
    }
    // libCacheSim refuses this size only after making room; equal counts need the same order.
    if (ghost === NONE && bytes === small.capacity) return false;
    this.index.set(content, (ghost === NONE ? small : main).add(content, bytes));
    return true;
  }

  /** Evicts nothing if the whole small queue earns promotion. */
  private evictFromSmall(): void {
    const { slots, small, ghosts } = this;
    while (small.bytes > 0) {
      const slot = small.oldest();
      if (slots.tag(slot) >= USES_TO_PROMOTE) {
        small.move(slot, this.main, 0);
        continue;
      }
      this.onEvict(slots.content(slot), slots.bytes(slot));
      small.move(slot, ghosts, 0);
      while (ghosts.bytes > ghosts.capacity) this.forget(ghosts, ghosts.oldest());
      return;
    }
  }

  private evictFromMain(): void {
    const { slots, main } = this;
    let slot = main.oldest();
    for (; slots.tag(slot) > 0; slot = main.oldest()) main.move(slot, main, slots.tag(slot) - 1);
    this.onEvict(slots.content(slot), slots.bytes(slot));
    this.forget(main, slot);
  }

  private forget(queue: Queue, slot: number): void {
    this.index.delete(this.slots.content(slot));
    queue.remove(slot);
  }
}
