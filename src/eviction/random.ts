import type { Random } from '../core/random.js';
import type { OnEvict } from './cache.js';
import { ListCache } from './list-cache.js';

/** Evicts each held content with the same chance. */
export class RandomEviction extends ListCache {
  private readonly held: number[] = [];

  constructor(
    storage: number,
    onEvict: OnEvict,
    private readonly random: Random,
  ) {
    super(storage, onEvict);
  }

  use(): void {
    // Uses do not count.
  }

  protected insert(content: number, bytes: number): void {
    this.held.push(this.slots.insert(content, bytes, this.list));
  }

  protected evict(): void {
    const { held } = this;
    const index = this.random.integer(held.length);
    this.drop(held[index]);
    held[index] = held[held.length - 1];
    held.pop();
  }
}
