import { ContentIndex } from '../core/content-index.js';
import type { Cache, OnEvict } from './cache.js';
import { FrequencySketch } from './frequency-sketch.js';
import { Queue } from './queue.js';
import { Slots } from './slots.js';

const WINDOW_SHARE = 0.01;
/** Of the main cache. */
const PROTECTED_SHARE = 0.8;

/** A slot's tag, which is its queue. Contents are candidates only during an admission. */
const WINDOW = 0;
const CANDIDATE = 1;
const PROBATION = 2;
const PROTECTED = 3;

/**
 * W-TinyLFU (Einziger, Friedman and Manes, 2017). A new content enters a small LRU window. What
 * leaves that displaces the victim of the main cache, a segmented LRU, only if it was used more often.
 * The window always has room for the newest content, however large that is.
 */
export class WTinyLfu implements Cache {
  private readonly slots = new Slots();
  private readonly index = new ContentIndex();
  private readonly sketch = new FrequencySketch();
  private readonly queues: readonly Queue[];
  private usedBytes = 0;
  private entries = 0;

  constructor(
    private readonly storage: number,
    private readonly onEvict: OnEvict,
  ) {
    const shares = [WINDOW_SHARE, 1, 1, (1 - WINDOW_SHARE) * PROTECTED_SHARE];
    this.queues = shares.map((share) => new Queue(this.slots, share * storage));
  }

  use(content: number): void {
    this.sketch.add(content);
    const slot = this.index.get(content);
    this.move(slot, this.slots.tag(slot) === WINDOW ? WINDOW : PROTECTED);
    const kept = this.queues[PROTECTED];
    while (kept.bytes > kept.capacity) this.move(kept.oldest(), PROBATION);
  }

  admit(content: number, bytes: number): boolean {
    if (bytes > this.storage) return false;
    const [window, candidates] = this.queues;
    this.sketch.add(content);
    while (window.bytes > 0 && window.bytes + bytes > window.capacity)
      this.move(window.oldest(), CANDIDATE);
    while (this.usedBytes + bytes > this.storage) this.evict(this.loser());
    while (candidates.bytes > 0) this.move(candidates.oldest(), PROBATION);
    this.index.set(content, window.add(content, bytes));
    this.usedBytes += bytes;
    this.sketch.fit(++this.entries);
    return true;
  }

  private loser(): number {
    const [, candidates, probation, kept] = this.queues;
    const victims = probation.bytes > 0 ? probation : kept;
    if (victims.bytes === 0) return candidates.oldest();
    if (candidates.bytes === 0) return victims.oldest();
    const [candidate, victim] = [candidates.oldest(), victims.oldest()];
    return this.frequencyOf(candidate) > this.frequencyOf(victim) ? victim : candidate;
  }

  private frequencyOf(slot: number): number {
    return this.sketch.frequency(this.slots.content(slot));
  }

  private move(slot: number, queue: number): void {
    this.queues[this.slots.tag(slot)].move(slot, this.queues[queue], queue);
  }

  private evict(slot: number): void {
    const { slots } = this;
    this.usedBytes -= slots.bytes(slot);
    this.entries--;
    this.index.delete(slots.content(slot));
    this.onEvict(slots.content(slot), slots.bytes(slot));
    this.queues[slots.tag(slot)].remove(slot);
  }
}
