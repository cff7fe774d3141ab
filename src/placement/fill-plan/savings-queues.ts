import { EventQueue, HeapPositions } from '../../core/event-queue.js';
import { NONE } from '../../core/ids.js';
import type { CopyTable } from './copy-table.js';

/**
 * A priority queue for each group of copies, by the delay that a copy saves per byte. That is checked
 * when a copy comes first, and of those that tie the one that has waited longest leads. Most copies
 * leave in the table's order, so only those that are put back go through a heap.
 */
export class SavingsQueues {
  private readonly signs: Int32Array;
  /** Per group, the first copy that has never left. */
  private readonly next: Int32Array;
  /** Per group, that copy's key at the start, and the lowest in the heap. Infinity stands for none. */
  private readonly nextKeys: Float64Array;
  private readonly heapKeys: Float64Array;
  /** Their events are slots, which are reused, because few copies wait there at a time. */
  private readonly heaps: readonly EventQueue[];
  private readonly slotCopies: number[] = [];
  private readonly freeSlots: number[] = [];

  constructor(private readonly copies: CopyTable) {
    const { groups, starts } = copies;
    this.signs = Int32Array.from(groups, ({ sign }) => sign);
    this.next = new Int32Array(groups.length);
    this.nextKeys = new Float64Array(groups.length);
    this.heapKeys = new Float64Array(groups.length).fill(Infinity);
    const positions = new HeapPositions();
    this.heaps = groups.map(() => new EventQueue(positions));
    groups.forEach((_, group) => this.moveTo(group, starts[group]));
  }

  put(group: number, copy: number): void {
    const heap = this.heaps[group];
    const slot = this.freeSlots.pop() ?? this.slotCopies.length;
    this.slotCopies[slot] = copy;
    heap.schedule(slot, this.key(group, copy));
    this.heapKeys[group] = heap.nextTime;
  }

  /** The first copy, with its saving up to date, or NONE. */
  peek(group: number): number {
    const { nextKeys, heapKeys } = this;
    for (;;) {
      const isNew = nextKeys[group] <= heapKeys[group];
      const key = isNew ? nextKeys[group] : heapKeys[group];
      if (key === Infinity) return NONE;
      const copy = isNew ? this.next[group] : this.slotCopies[this.heaps[group].peek()];
      // An unchanged copy stays in front: moving it would cycle through all that tie with it.
      if (this.key(group, copy) === key) return copy;
      this.remove(group, copy);
      this.put(group, copy);
    }
  }

  take(group: number): number {
    const copy = this.peek(group);
    if (copy !== NONE) this.remove(group, copy);
    return copy;
  }

  private remove(group: number, first: number): void {
    if (first === this.next[group]) return this.moveTo(group, first + 1);
    this.freeSlots.push(this.heaps[group].pop());
    this.heapKeys[group] = this.heaps[group].nextTime;
  }

  private moveTo(group: number, copy: number): void {
    const isPastEnd = copy === this.copies.starts[group + 1];
    this.next[group] = copy;
    this.nextKeys[group] = isPastEnd ? Infinity : this.signs[group] * this.copies.lastDensity(copy);
  }

  private key(group: number, copy: number): number {
    return (this.signs[group] * this.copies.saving(copy)) / this.copies.bytes(copy);
  }
}
