import type { Slots } from './slots.js';

/** A list of slots, oldest first, that knows its bytes. */
export class Queue {
  bytes = 0;
  private readonly list: number;

  constructor(
    private readonly slots: Slots,
    readonly capacity = Infinity,
  ) {
    this.list = slots.newList();
  }

  oldest(): number {
    return this.slots.next(this.list);
  }

  add(content: number, bytes: number): number {
    this.bytes += bytes;
    return this.slots.insert(content, bytes, this.list);
  }

  /** Makes `slot` the newest of `queue`, which may be this one, and tags it. */
  move(slot: number, queue: Queue, tag: number): void {
    this.bytes -= this.slots.bytes(slot);
    queue.bytes += this.slots.bytes(slot);
    this.slots.moveBefore(slot, queue.list);
    this.slots.setTag(slot, tag);
  }

  remove(slot: number): void {
    this.bytes -= this.slots.bytes(slot);
    this.slots.remove(slot);
  }
}
