import { NONE } from '../../core/ids.js';
import type { WorkingPlacement } from '../working-placement.js';
import { CopyTable, type CopyGroup } from './copy-table.js';
import { SavingsQueues } from './savings-queues.js';

/** One change at one node: drop `evict`, which frees just enough room, and fetch `content`. */
export interface FillStep {
  readonly content: number;
  readonly evict: readonly number[];
}

/** How what a node holds differs from its target. Both lists of contents ascend. */
export interface Difference {
  readonly missing: readonly number[];
  readonly surplus: readonly number[];
  /** The bytes that are free. */
  readonly room: number;
}

/** A node's two groups of copies. */
const missingAt = (node: number): number => 2 * node;
const surplusAt = (node: number): number => 2 * node + 1;

/**
 * The changes that take each node from what it holds toward its target, best first. A change is some
 * evictions and then the fetches that use their room. A node has one proposal at a time.
 */
export class NodeChanges {
  private readonly copies: CopyTable;
  private readonly queues: SavingsQueues;
  private readonly rooms: Float64Array;
  /** Per node, from its first copy's number on: the copies of its accepted changes, then of its proposal. */
  private readonly log: Int32Array;
  /** Per node, where in the log its proposal starts, where the fetches start, and where they end. */
  private readonly starts: Int32Array;
  private readonly fetchStarts: Int32Array;
  private readonly ends: Int32Array;
  /** Per node, the bytes that its proposal fetches. */
  private readonly fetchedBytes: Float64Array;

  constructor(working: WorkingPlacement, differences: readonly Difference[]) {
    const groups = differences.flatMap(({ missing, surplus }, node): CopyGroup[] => [
      { node, contents: missing, sign: -1 },
      { node, contents: surplus, sign: 1 },
    ]);
    const { starts } = (this.copies = new CopyTable(working, groups));
    this.queues = new SavingsQueues(this.copies);
    this.rooms = Float64Array.from(differences, ({ room }) => room);
    this.log = new Int32Array(starts[groups.length]);
    this.starts = Int32Array.from(differences, (_, node) => starts[missingAt(node)]);
    this.fetchStarts = this.starts.slice();
    this.ends = this.starts.slice();
    this.fetchedBytes = new Float64Array(differences.length);
  }

  /**
   * Proposes the change for the most valuable missing content within `budget`, if there is one.
   * Accept, withdraw or reject it.
   */
  propose(node: number, budget: number): boolean {
    const { copies, queues, log } = this;
    const missing = missingAt(node);
    let first = queues.take(missing);
    while (first !== NONE && copies.bytes(first) > budget) first = queues.take(missing);
    if (first === NONE) return false;

    let bytes = copies.bytes(first);
    const room = this.proposeEvictions(node, bytes);
    const evicts = this.fetchStarts[node] > this.starts[node];
    this.ends[node] = this.fetchStarts[node];
    log[this.ends[node]++] = first;
    let saving = this.saving(node);
    // One large eviction may pay only through the several small contents that take its place.
    for (let next; (next = queues.peek(missing)) !== NONE && evicts;) {
      const fits = bytes + copies.bytes(next) <= Math.min(room, budget);
      if (!fits || copies.saving(next) / copies.bytes(next) <= Math.max(0, saving / bytes)) break;
      log[this.ends[node]++] = queues.take(missing);
      bytes += copies.bytes(next);
      saving += copies.saving(next);
    }
    this.fetchedBytes[node] = bytes;
    return true;
  }

  /** The bytes that the node's proposal fetches. */
  bytes(node: number): number {
    return this.fetchedBytes[node];
  }

  /** The total delay that it would save now, net of its evictions. */
  saving(node: number): number {
    const fetchStart = this.fetchStarts[node];
    return (
      this.totalSaving(fetchStart, this.ends[node]) -
      this.totalSaving(this.starts[node], fetchStart)
    );
  }

  withdraw(node: number): void {
    this.putBack(missingAt(node), this.fetchStarts[node], this.ends[node]);
    this.putBack(surplusAt(node), this.starts[node], this.fetchStarts[node]);
  }

  /** Withdraws it and gives up the content that it was for. */
  reject(node: number): void {
    this.putBack(missingAt(node), this.fetchStarts[node] + 1, this.ends[node]);
    this.putBack(surplusAt(node), this.starts[node], this.fetchStarts[node]);
  }

  /** Makes it in the working placement, and so in all savings. Then accept it. */
  apply(node: number): void {
    for (let at = this.starts[node]; at < this.ends[node]; at++) this.copies.toggle(this.log[at]);
  }

  accept(node: number): void {
    for (let at = this.starts[node]; at < this.fetchStarts[node]; at++)
      this.rooms[node] += this.copies.bytes(this.log[at]);
    this.rooms[node] -= this.fetchedBytes[node];
    this.starts[node] = this.ends[node];
  }

  /** The node's accepted changes. */
  steps(node: number): FillStep[] {
    const { copies, log } = this;
    const steps: FillStep[] = [];
    let first = copies.starts[missingAt(node)];
    for (let index = first; index < this.starts[node]; index++) {
      if (log[index] >= copies.starts[surplusAt(node)]) continue;
      const evict = new Array<number>(index - first);
      for (let at = first; at < index; at++) evict[at - first] = copies.content(log[at]);
      steps.push({ content: copies.content(log[index]), evict });
      first = index + 1;
    }
    return steps;
  }

  /** What is left after the accepted changes. */
  differences(): Difference[] {
    const { copies, log } = this;
    const isAccepted = new Uint8Array(log.length);
    this.starts.forEach((end, node) => {
      for (let at = copies.starts[missingAt(node)]; at < end; at++) isAccepted[log[at]] = 1;
    });
    const left = (group: number): number[] => {
      const contents: number[] = [];
      for (let copy = copies.starts[group]; copy < copies.starts[group + 1]; copy++)
        if (!isAccepted[copy]) contents.push(copies.content(copy));
      return contents.sort((a, b) => a - b);
    };
    return Array.from(this.rooms, (room, node) => ({
      missing: left(missingAt(node)),
      surplus: left(surplusAt(node)),
      room,
    }));
  }

  /** Logs the least useful surplus copies that must go for `bytes` to fit, and returns the room then. */
  private proposeEvictions(node: number, bytes: number): number {
    const { copies, queues, log } = this;
    const start = this.starts[node];
    let end = start;
    let room = this.rooms[node];
    while (room < bytes) {
      const copy = queues.take(surplusAt(node));
      if (copy === NONE) throw new Error('The target placement does not fit its storage.');
      log[end++] = copy;
      room += copies.bytes(copy);
    }
    // A large last eviction can make earlier ones needless.
    for (let at = end - 2; at >= start; at--) {
      const copy = log[at];
      if (room - copies.bytes(copy) < bytes) continue;
      log.copyWithin(at, at + 1, end--);
      room -= copies.bytes(copy);
      queues.put(surplusAt(node), copy);
    }
    this.fetchStarts[node] = end;
    return room;
  }

  private totalSaving(from: number, to: number): number {
    let total = 0;
    for (let at = from; at < to; at++) total += this.copies.saving(this.log[at]);
    return total;
  }

  private putBack(group: number, from: number, to: number): void {
    for (let at = from; at < to; at++) this.queues.put(group, this.log[at]);
  }
}
