import { EventQueue } from '../core/event-queue.js';
import type { Future, OnEvict } from './cache.js';
import { ListCache } from './list-cache.js';

/** Belady's MIN: admits every content, and evicts the one whose next request is furthest away. */
export class Belady extends ListCache {
  /** Both hold every slot, by the number of its content's next request. */
  private readonly soonestFirst = new EventQueue();
  private readonly furthestFirst = new EventQueue();

  constructor(
    storage: number,
    onEvict: OnEvict,
    private readonly future: Future,
  ) {
    super(storage, onEvict);
  }

  use(): void {
    // Another node may serve the request that a content was kept for, so `evict` catches up.
  }

  protected insert(content: number, bytes: number): void {
    this.lookAhead(this.slots.insert(content, bytes, this.list));
  }

  protected evict(): void {
    const { soonestFirst } = this;
    while (soonestFirst.nextTime < this.future.requestsMade()) this.lookAhead(soonestFirst.peek());
    const slot = this.furthestFirst.pop();
    soonestFirst.cancel(slot);
    this.drop(slot);
  }

  private lookAhead(slot: number): void {
    const next = this.future.nextRequest(this.slots.content(slot));
    this.soonestFirst.schedule(slot, next);
    this.furthestFirst.schedule(slot, -next);
  }
}
