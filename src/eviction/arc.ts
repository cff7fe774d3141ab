import { ContentIndex } from '../core/content-index.js';
import { NONE } from '../core/ids.js';
import type { Cache, OnEvict } from './cache.js';
import { Queue } from './queue.js';
import { Slots } from './slots.js';

/** A slot's tag. */
const RECENT = 0;
const FREQUENT = 1;

/**
 * The Adaptive Replacement Cache (Megiddo and Modha, 2003), with lengths counted in bytes. Contents
 * used once are in T1 and the others in T2. The ghosts B1 and B2 remember what each has evicted, and
 * a ghost that returns moves the target p for T1 in favour of its own list.
 */
export class Arc implements Cache {
  private readonly slots = new Slots();
  /** Held contents and ghosts alike. */
  private readonly index = new ContentIndex();
  /** T1 and T2, and B1 and B2, by tag. */
  private readonly held = [new Queue(this.slots), new Queue(this.slots)];
  private readonly ghosts = [new Queue(this.slots), new Queue(this.slots)];
  private target = 0;

  constructor(
    private readonly storage: number,
    private readonly onEvict: OnEvict,
  ) {}

  use(content: number): void {
    const slot = this.index.get(content);
    this.held[this.slots.tag(slot)].move(slot, this.held[FREQUENT], FREQUENT);
  }

  admit(content: number, bytes: number): boolean {
    const { slots, held, storage } = this;
    if (bytes > storage) return false;
    const ghost = this.index.get(content);
    const ghostList = ghost === NONE ? NONE : slots.tag(ghost);
    if (ghost === NONE) this.trimDirectory(bytes);
    else this.adaptTo(ghost);
    while (held[RECENT].bytes + held[FREQUENT].bytes + bytes > storage) this.replace(ghostList);
    const list = ghost === NONE ? RECENT : FREQUENT;
    const slot = held[list].add(content, bytes);
    slots.setTag(slot, list);
    this.index.set(content, slot);
    return true;
  }

  private adaptTo(ghost: number): void {
    const list = this.slots.tag(ghost);
    const [own, other] = [this.ghosts[list], this.ghosts[1 - list]];
    const step = Math.max(1, other.bytes / own.bytes) * this.slots.bytes(ghost);
    const moved = this.target + (list === RECENT ? step : -step);
    this.target = Math.min(this.storage, Math.max(0, moved));
    this.forget(own, ghost);
  }

  /** With a new content, T1 and B1 must fit the storage, and all four lists twice that. */
  private trimDirectory(bytes: number): void {
    const [t1, t2] = this.held;
    const [b1, b2] = this.ghosts;
    while (t1.bytes + b1.bytes + bytes > this.storage) {
      if (b1.bytes === 0) this.evict(RECENT);
      this.forget(b1, b1.oldest());
    }
    while (b2.bytes > 0 && t1.bytes + t2.bytes + b1.bytes + b2.bytes + bytes > 2 * this.storage)
      this.forget(b2, b2.oldest());
  }

  private replace(ghostList: number): void {
    const recent = this.held[RECENT].bytes;
    const isOver = recent > this.target || (recent === this.target && ghostList === FREQUENT);
    this.evict(recent > 0 && (isOver || this.held[FREQUENT].bytes === 0) ? RECENT : FREQUENT);
  }

  private evict(list: number): void {
    const slot = this.held[list].oldest();
    this.onEvict(this.slots.content(slot), this.slots.bytes(slot));
    this.held[list].move(slot, this.ghosts[list], list);
  }

  private forget(ghosts: Queue, slot: number): void {
    this.index.delete(this.slots.content(slot));
    ghosts.remove(slot);
  }
}
