import { ContentIndex } from './content-index.js';
import { ListCache } from './list-cache.js';

/** Evicts the least recently used content. A library's Map would hold at most 2^24 of them. */
export class Lru extends ListCache {
  private readonly index = new ContentIndex();

  use(content: number): void {
    this.slots.moveBefore(this.index.get(content), this.list);
  }

  protected insert(content: number, bytes: number): void {
    this.index.add(content, this.slots.insert(content, bytes, this.list));
  }

  protected evict(): void {
    const slot = this.slots.next(this.list);
    this.index.delete(this.slots.content(slot));
    this.drop(slot);
  }
}
