import { ContentIndex } from '../../core/content-index.js';
import { EventQueue } from '../../core/event-queue.js';
import { NONE } from '../../core/ids.js';
import type { Cache } from '../../eviction/cache.js';
import { Slots } from '../../eviction/slots.js';
import type { Storage } from '../storage.js';
import type { CopySavings } from './copy-savings.js';
import type { RecentDemand } from './recent-demand.js';

/** What the reserves of all nodes share. */
export interface ReserveContext {
  readonly storage: Storage;
  readonly recent: RecentDemand;
  readonly savings: CopySavings;
}

/** A priority that has risen by less than this has only been rounded. */
const ROUNDING = 1e-9;

/**
 * One node's reserve. It admits what it is offered, and evicts the copy that has lately been worth
 * least delay per byte: by the network's requests for its content, and by the hits that it had itself.
 * A priority is only checked for having risen, so a copy whose worth has fallen leaves late.
 */
export class ReserveCache implements Cache {
  /** Contents that the placement is bringing here, and that the reserve must leave to it. */
  awaited: ReadonlySet<number> = new Set();
  private readonly slots = new Slots();
  private readonly list = this.slots.newList();
  private readonly index = new ContentIndex();
  private readonly byPriority = new EventQueue();
  /** Per slot, the level of the seconds that its hits have saved. */
  private readonly credits: number[] = [NaN];
  private bytes = 0;

  /** @param limit The most bytes that it holds, however much of the node's storage is free. */
  constructor(
    private readonly context: ReserveContext,
    private readonly node: number,
    private readonly limit: number,
  ) {}

  use(): void {
    // `onHit` is told instead, since the worth of a hit depends on where it was asked for.
  }

  onHit(place: number, content: number): void {
    const slot = this.index.get(content);
    if (slot === NONE) return;
    const { recent, savings, storage } = this.context;
    const saved = savings.at(place, this.node, content, this.slots.bytes(slot), storage.holdings);
    this.credits[slot] = recent.levelOf(recent.amountAt(this.credits[slot]) + saved);
    this.byPriority.schedule(slot, this.priorityOf(slot));
  }

  /** As with any `Cache`, its owner then adds the content to the storage. */
  admit(content: number, bytes: number): boolean {
    if (bytes > Math.min(this.limit, this.bytes + this.free()) || this.awaited.has(content))
      return false;
    while (this.bytes + bytes > this.limit || bytes > this.free()) this.evict(this.victim());
    const slot = this.slots.insert(content, bytes, this.list);
    this.bytes += bytes;
    this.index.set(content, slot);
    this.credits[slot] = -Infinity;
    this.byPriority.schedule(slot, this.priorityOf(slot));
    return true;
  }

  /** Evicts until so many bytes of the node's storage are free. */
  makeRoom(bytes: number): void {
    while (bytes > this.free() && this.bytes > 0) this.evict(this.victim());
  }

  /** The bytes of its copy of the content; 0 without one. */
  bytesOf(content: number): number {
    const slot = this.index.get(content);
    return slot === NONE ? 0 : this.slots.bytes(slot);
  }

  /** Takes a content that it holds out of the node's storage. */
  drop(content: number): void {
    this.evict(this.index.get(content));
  }

  private free(): number {
    return this.context.storage.free(this.node);
  }

  /** Requests and evictions elsewhere raise priorities, so the lowest is checked before it goes. */
  private victim(): number {
    const { byPriority } = this;
    for (;;) {
      const slot = byPriority.peek();
      const priority = this.priorityOf(slot);
      if (priority <= byPriority.nextTime + ROUNDING) return slot;
      byPriority.schedule(slot, priority);
    }
  }

  private priorityOf(slot: number): number {
    const { recent, savings, storage } = this.context;
    const [content, bytes] = [this.slots.content(slot), this.slots.bytes(slot)];
    const pooled =
      recent.requests(content) * savings.mean(this.node, content, bytes, storage.holdings);
    return recent.levelOf((pooled + recent.amountAt(this.credits[slot])) / bytes);
  }

  private evict(slot: number): void {
    const [content, bytes] = [this.slots.content(slot), this.slots.bytes(slot)];
    this.byPriority.cancel(slot);
    this.index.delete(content);
    this.slots.remove(slot);
    this.bytes -= bytes;
    this.context.storage.remove(this.node, content, bytes);
  }
}
