import { ContentIndex } from '../core/content-index.js';
import { ListCache } from './list-cache.js';

const UNUSED = 0;
const USED = 1;

/**
 * SIEVE (Zhang et al., "SIEVE is simpler than LRU", NSDI 2024).
 * A hand circles from old contents to new ones. It spares each that was used since it last
 * came by, and evicts the first that was not.
 */
export class Sieve extends ListCache {
  private readonly index = new ContentIndex();
  private hand = this.list;

  use(content: number): void {
    this.slots.setTag(this.index.get(content), USED);
  }

  protected insert(content: number, bytes: number): void {
    this.index.set(content, this.slots.insert(content, bytes, this.list));
  }

  protected evict(): void {
    const { slots } = this;
    let slot = this.hand;
    for (; slot === this.list || slots.tag(slot) === USED; slot = slots.next(slot)) {
      slots.setTag(slot, UNUSED);
    }
    this.hand = slots.next(slot);
    this.index.delete(slots.content(slot));
    this.drop(slot);
  }
}
