import { grown } from '../core/arrays.js';
import { NONE } from '../core/ids.js';

const PREVIOUS = 0;
const NEXT = 1;
const CONTENT = 2;
const TAG = 3;
const FIELDS = 4;

/**
 * Records in circular, doubly linked lists over typed arrays, with a free list. Each has a content,
 * its bytes, and a tag for the policy's own use. A list is named by a slot without a content; the
 * next slot after that is its oldest, so inserting before it appends.
 */
export class Slots {
  // One slot's fields lie together, so that touching it costs one cache miss.
  private fields = new Int32Array(4 * FIELDS);
  private sizes = new Float64Array(4);
  private count = 0;
  private firstFree = NONE;

  newList(): number {
    const list = this.allocate(NONE, 0);
    this.link(list, list);
    return list;
  }

  /** A new record with the tag 0, just before `successor`. */
  insert(content: number, bytes: number, successor: number): number {
    const slot = this.allocate(content, bytes);
    this.linkBefore(slot, successor);
    return slot;
  }

  moveBefore(slot: number, successor: number): void {
    this.link(this.previous(slot), this.next(slot));
    this.linkBefore(slot, successor);
  }

  remove(slot: number): void {
    this.link(this.previous(slot), this.next(slot));
    this.fields[slot * FIELDS + NEXT] = this.firstFree;
    this.firstFree = slot;
  }

  previous(slot: number): number {
    return this.fields[slot * FIELDS + PREVIOUS];
  }

  next(slot: number): number {
    return this.fields[slot * FIELDS + NEXT];
  }

  content(slot: number): number {
    return this.fields[slot * FIELDS + CONTENT];
  }

  bytes(slot: number): number {
    return this.sizes[slot];
  }

  tag(slot: number): number {
    return this.fields[slot * FIELDS + TAG];
  }

  setTag(slot: number, tag: number): void {
    this.fields[slot * FIELDS + TAG] = tag;
  }

  private allocate(content: number, bytes: number): number {
    let slot = this.firstFree;
    if (slot !== NONE) this.firstFree = this.next(slot);
    else if ((slot = this.count++) === this.sizes.length) {
      this.fields = grown(this.fields, 0);
      this.sizes = grown(this.sizes, 0);
    }
    this.fields[slot * FIELDS + CONTENT] = content;
    this.sizes[slot] = bytes;
    this.setTag(slot, 0);
    return slot;
  }

  private linkBefore(slot: number, successor: number): void {
    this.link(this.previous(successor), slot);
    this.link(slot, successor);
  }

  private link(first: number, second: number): void {
    this.fields[first * FIELDS + NEXT] = second;
    this.fields[second * FIELDS + PREVIOUS] = first;
  }
}
