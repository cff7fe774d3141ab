import { without } from '../../core/arrays.js';
import { EventQueue } from '../../core/event-queue.js';
import { NONE } from '../../core/ids.js';
import { bytesOf } from '../../model/placement.js';
import type { Problem } from '../problem.js';
import type { WorkingPlacement } from '../working-placement.js';

/** One change at one node: drop `evict`, which frees just enough room, and fetch `content`. */
export interface FillStep {
  readonly content: number;
  readonly evict: readonly number[];
}

/** Some contents of one node, by the delay that each saves there per byte. Entries index them. */
class SavingsQueue {
  private readonly savings: Float64Array;
  private readonly versions: Int32Array;
  private readonly queue = new EventQueue();

  /** @param sign -1 for the most valuable first, 1 for the least. */
  constructor(
    private readonly working: WorkingPlacement,
    private readonly sizes: Float64Array,
    private readonly node: number,
    readonly contents: readonly number[],
    private readonly sign: 1 | -1,
  ) {
    this.savings = new Float64Array(contents.length);
    this.versions = new Int32Array(contents.length).fill(NONE);
    contents.forEach((_, entry) => this.put(entry));
  }

  bytes(entry: number): number {
    return this.sizes[this.contents[entry]];
  }

  /** The total delay that the entry saves now. */
  saving(entry: number): number {
    const content = this.contents[entry];
    if (this.versions[entry] !== this.working.versions[content]) {
      this.savings[entry] = this.working.saving(this.node, content);
      this.versions[entry] = this.working.versions[content];
    }
    return this.savings[entry];
  }

  totalSaving(entries: readonly number[]): number {
    return entries.reduce((total, entry) => total + this.saving(entry), 0);
  }

  put(entry: number): void {
    this.queue.schedule(entry, this.key(entry));
  }

  /** The first entry, with its saving up to date, or NONE. */
  peek(): number {
    const { queue } = this;
    if (queue.size === 0) return NONE;
    // An unchanged entry stays in front: moving it would cycle through all that tie with it.
    while (this.key(queue.peek()) !== queue.nextTime) this.put(queue.peek());
    return queue.peek();
  }

  take(): number {
    return this.peek() === NONE ? NONE : this.queue.pop();
  }

  private key(entry: number): number {
    return (this.sign * this.saving(entry)) / this.bytes(entry);
  }
}

/** Evictions, and the fetches that use the room. Both are entries of a node's queues. */
export interface Change {
  readonly fetches: readonly number[];
  readonly evictions: readonly number[];
  /** The bytes fetched. */
  readonly bytes: number;
}

/** The changes that take one node from what it holds toward its target, best first. */
export class NodeChanges {
  private readonly missing: SavingsQueue;
  private readonly surplus: SavingsQueue;
  private room: number;

  constructor(
    { network, sizes }: Problem,
    working: WorkingPlacement,
    node: number,
    held: readonly number[],
    target: readonly number[],
  ) {
    this.missing = new SavingsQueue(working, sizes, node, without(target, held), -1);
    this.surplus = new SavingsQueue(working, sizes, node, without(held, target), 1);
    this.room = network.nodes[node].storage - bytesOf(held, sizes);
  }

  get missingCount(): number {
    return this.missing.contents.length;
  }

  /** The change for the most valuable missing content within `budget`. Accept or withdraw it. */
  propose(budget: number): Change | undefined {
    const { missing, surplus } = this;
    let first = missing.take();
    while (first !== NONE && missing.bytes(first) > budget) first = missing.take();
    if (first === NONE) return undefined;

    const fetches = [first];
    let bytes = missing.bytes(first);
    const { evictions, room } = this.roomFor(bytes);
    let saving = missing.saving(first) - surplus.totalSaving(evictions);
    // One large eviction may pay only through the several small contents that take its place.
    for (let next = missing.peek(); next !== NONE && evictions.length > 0; next = missing.peek()) {
      const fits = bytes + missing.bytes(next) <= Math.min(room, budget);
      if (!fits || missing.saving(next) / missing.bytes(next) <= Math.max(0, saving / bytes)) break;
      fetches.push(missing.take());
      bytes += missing.bytes(next);
      saving += missing.saving(next);
    }
    return { fetches, evictions, bytes };
  }

  /** The total delay that the change would save now, net of its evictions. */
  savingOf({ fetches, evictions }: Change): number {
    return this.missing.totalSaving(fetches) - this.surplus.totalSaving(evictions);
  }

  withdraw({ fetches, evictions }: Pick<Change, 'fetches' | 'evictions'>): void {
    for (const entry of fetches) this.missing.put(entry);
    for (const entry of evictions) this.surplus.put(entry);
  }

  /** Withdraws the change and gives up the content that it was for. */
  reject({ fetches, evictions }: Change): void {
    this.withdraw({ fetches: fetches.slice(1), evictions });
  }

  accept({ fetches, evictions, bytes }: Change): FillStep[] {
    for (const entry of evictions) this.room += this.surplus.bytes(entry);
    this.room -= bytes;
    return fetches.map((entry, index) => ({
      content: this.missing.contents[entry],
      evict: index === 0 ? evictions.map((evicted) => this.surplus.contents[evicted]) : [],
    }));
  }

  /** The least useful surplus contents that must go for `bytes` to fit, and the room after that. */
  private roomFor(bytes: number): { evictions: number[]; room: number } {
    const { surplus } = this;
    const evictions: number[] = [];
    let { room } = this;
    while (room < bytes) {
      const entry = surplus.take();
      if (entry === NONE) throw new Error('The target placement does not fit its storage.');
      evictions.push(entry);
      room += surplus.bytes(entry);
    }
    // A large last eviction can make earlier ones needless.
    for (let index = evictions.length - 2; index >= 0; index--) {
      if (room - surplus.bytes(evictions[index]) < bytes) continue;
      const [spared] = evictions.splice(index, 1);
      room -= surplus.bytes(spared);
      surplus.put(spared);
    }
    return { evictions, room };
  }
}
