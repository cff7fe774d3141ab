import { ListCache } from './list-cache.js';

/** Evicts what came first. */
export class Fifo extends ListCache {
  use(): void {
    // The order of arrival is all that counts.
  }

  protected insert(content: number, bytes: number): void {
    this.slots.insert(content, bytes, this.list);
  }

  protected evict(): void {
    this.drop(this.slots.next(this.list));
  }
}
