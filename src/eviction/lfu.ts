import { ContentIndex } from '../core/content-index.js';
import { NONE } from '../core/ids.js';
import { ListCache } from './list-cache.js';

/**
 * Evicts the content used least often since it came in, and of those the least recently used.
 *
 * The list is in that order. Contents of equal count form a group, closed by a slot without a
 * content, which has the count in place of bytes. Each content's tag is that closing slot, so every
 * operation takes constant time (Shah, Mitra and Matani, "An O(1) algorithm for implementing the LFU
 * cache eviction scheme", 2010).
 */
export class Lfu extends ListCache {
  private readonly index = new ContentIndex();

  use(content: number): void {
    const { slots } = this;
    const slot = this.index.get(content);
    const group = slots.tag(slot);
    const higher = this.groupAfter(group);
    slots.moveBefore(slot, higher);
    slots.setTag(slot, higher);
    this.removeIfEmpty(group);
  }

  protected insert(content: number, bytes: number): void {
    // The list's own slot closes the group of count 0.
    const group = this.groupAfter(this.list);
    const slot = this.slots.insert(content, bytes, group);
    this.slots.setTag(slot, group);
    this.index.set(content, slot);
  }

  protected evict(): void {
    const slot = this.slots.next(this.list);
    const group = this.slots.tag(slot);
    this.index.delete(this.slots.content(slot));
    this.drop(slot);
    this.removeIfEmpty(group);
  }

  /** The group whose count is one more; made if there is none. */
  private groupAfter(group: number): number {
    const { slots } = this;
    const count = slots.bytes(group) + 1;
    const next = slots.next(group);
    const exists = next !== this.list && slots.bytes(slots.tag(next)) === count;
    return exists ? slots.tag(next) : slots.insert(NONE, count, next);
  }

  private removeIfEmpty(group: number): void {
    if (this.slots.content(this.slots.previous(group)) === NONE) this.slots.remove(group);
  }
}
