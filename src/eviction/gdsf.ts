import { ContentIndex } from '../core/content-index.js';
import { EventQueue } from '../core/event-queue.js';
import { ListCache } from './list-cache.js';

/**
 * Greedy-Dual-Size-Frequency (Cherkasova, 1998). It evicts the lowest priority, and of equal ones
 * the least recently used. Each use sets a content's priority to the last evicted one plus
 * uses / size.
 */
export class Gdsf extends ListCache {
  private readonly index = new ContentIndex();
  /** Of slots, whose tags count uses. */
  private readonly byPriority = new EventQueue();
  private inflation = 0;

  use(content: number): void {
    this.countUse(this.index.get(content));
  }

  protected insert(content: number, bytes: number): void {
    const slot = this.slots.insert(content, bytes, this.list);
    this.index.set(content, slot);
    this.countUse(slot);
  }

  protected evict(): void {
    this.inflation = this.byPriority.nextTime;
    const slot = this.byPriority.pop();
    this.index.delete(this.slots.content(slot));
    this.drop(slot);
  }

  private countUse(slot: number): void {
    const { slots } = this;
    slots.setTag(slot, slots.tag(slot) + 1);
    this.byPriority.schedule(slot, this.inflation + slots.tag(slot) / slots.bytes(slot));
  }
}
