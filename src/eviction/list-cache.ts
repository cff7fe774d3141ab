import type { Cache, OnEvict } from './cache.js';
import { Slots } from './slots.js';

/** A cache that keeps its contents in one list and evicts until a new one fits. */
export abstract class ListCache implements Cache {
  protected readonly slots = new Slots();
  protected readonly list = this.slots.newList();
  private usedBytes = 0;

  constructor(
    private readonly storage: number,
    private readonly onEvict: OnEvict,
  ) {}

  abstract use(content: number): void;

  admit(content: number, bytes: number): boolean {
    if (bytes > this.storage) return false;
    while (this.usedBytes + bytes > this.storage) this.evict();
    this.usedBytes += bytes;
    this.insert(content, bytes);
    return true;
  }

  protected abstract insert(content: number, bytes: number): void;

  /** Chooses what goes and calls `drop` with it. */
  protected abstract evict(): void;

  protected drop(slot: number): void {
    const content = this.slots.content(slot);
    const bytes = this.slots.bytes(slot);
    this.slots.remove(slot);
    this.usedBytes -= bytes;
    this.onEvict(content, bytes);
  }
}
