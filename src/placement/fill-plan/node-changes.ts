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

/** At one node, copies to evict and the copies to fetch that use their room. */
export interface Change {
  readonly node: number;
  readonly fetches: readonly number[];
  readonly evictions: readonly number[];
  /** The bytes fetched. */
  readonly bytes: number;
}

/** A node's two groups of copies. */
const missingAt = (node: number): number => 2 * node;
const surplusAt = (node: number): number => 2 * node + 1;

/** The changes that take each node from what it holds toward its target, best first. */
export class NodeChanges {
  private readonly copies: CopyTable;
  private readonly queues: SavingsQueues;
  private readonly rooms: Float64Array;
  /** The copies of the accepted changes in order. A node's run from its first copy's number. */
  private readonly accepted: Int32Array;
  private readonly acceptedEnds: Int32Array;

  constructor(working: WorkingPlacement, differences: readonly Difference[]) {
    const groups = differences.flatMap(({ missing, surplus }, node): CopyGroup[] => [
      { node, contents: missing, sign: -1 },
      { node, contents: surplus, sign: 1 },
    ]);
    const { starts } = (this.copies = new CopyTable(working, groups));
    this.queues = new SavingsQueues(this.copies);
    this.rooms = Float64Array.from(differences, ({ room }) => room);
    this.accepted = new Int32Array(starts[groups.length]);
    this.acceptedEnds = Int32Array.from(differences, (_, node) => starts[missingAt(node)]);
  }

  /** The change for the most valuable missing content within `budget`. Accept or withdraw it. */
  propose(node: number, budget: number): Change | undefined {
    const { copies, queues } = this;
    const missing = missingAt(node);
    let first = queues.take(missing);
    while (first !== NONE && copies.bytes(first) > budget) first = queues.take(missing);
    if (first === NONE) return undefined;

    const fetches = [first];
    let bytes = copies.bytes(first);
    const { evictions, room } = this.roomFor(node, bytes);
    let saving = copies.saving(first) - copies.totalSaving(evictions);
    // One large eviction may pay only through the several small contents that take its place.
    for (let next; (next = queues.peek(missing)) !== NONE && evictions.length > 0;) {
      const fits = bytes + copies.bytes(next) <= Math.min(room, budget);
      if (!fits || copies.saving(next) / copies.bytes(next) <= Math.max(0, saving / bytes)) break;
      fetches.push(queues.take(missing));
      bytes += copies.bytes(next);
      saving += copies.saving(next);
    }
    return { node, fetches, evictions, bytes };
  }

  /** The total delay that the change would save now, net of its evictions. */
  savingOf({ fetches, evictions }: Change): number {
    return this.copies.totalSaving(fetches) - this.copies.totalSaving(evictions);
  }

  withdraw({ node, fetches, evictions }: Change): void {
    for (const copy of fetches) this.queues.put(missingAt(node), copy);
    for (const copy of evictions) this.queues.put(surplusAt(node), copy);
  }

  /** Withdraws the change and gives up the content that it was for. */
  reject(change: Change): void {
    this.withdraw({ ...change, fetches: change.fetches.slice(1) });
  }

  accept({ node, fetches, evictions, bytes }: Change): void {
    const { accepted, acceptedEnds, rooms } = this;
    for (const copy of evictions) {
      rooms[node] += this.copies.bytes(copy);
      accepted[acceptedEnds[node]++] = copy;
    }
    for (const copy of fetches) accepted[acceptedEnds[node]++] = copy;
    rooms[node] -= bytes;
  }

  /** Makes the change in the working placement, and so in the savings of all others. */
  apply({ fetches, evictions }: Change): void {
    for (const copy of evictions) this.copies.toggle(copy);
    for (const copy of fetches) this.copies.toggle(copy);
  }

  /** The node's accepted changes. */
  steps(node: number): FillStep[] {
    const { copies, accepted } = this;
    const steps: FillStep[] = [];
    let first = copies.starts[missingAt(node)];
    for (let index = first; index < this.acceptedEnds[node]; index++) {
      if (accepted[index] >= copies.starts[surplusAt(node)]) continue;
      const evict = new Array<number>(index - first);
      for (let at = first; at < index; at++) evict[at - first] = copies.content(accepted[at]);
      steps.push({ content: copies.content(accepted[index]), evict });
      first = index + 1;
    }
    return steps;
  }

  /** What is left after the accepted changes. */
  differences(): Difference[] {
    const { copies, accepted, acceptedEnds } = this;
    const isAccepted = new Uint8Array(accepted.length);
    acceptedEnds.forEach((end, node) => {
      for (let at = copies.starts[missingAt(node)]; at < end; at++) isAccepted[accepted[at]] = 1;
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

  /** The least useful surplus copies that must go for `bytes` to fit, and the room after that. */
  private roomFor(node: number, bytes: number): { evictions: number[]; room: number } {
    const { copies, queues } = this;
    const evictions: number[] = [];
    let room = this.rooms[node];
    while (room < bytes) {
      const copy = queues.take(surplusAt(node));
      if (copy === NONE) throw new Error('The target placement does not fit its storage.');
      evictions.push(copy);
      room += copies.bytes(copy);
    }
    // A large last eviction can make earlier ones needless.
    for (let index = evictions.length - 2; index >= 0; index--) {
      if (room - copies.bytes(evictions[index]) < bytes) continue;
      const [spared] = evictions.splice(index, 1);
      room -= copies.bytes(spared);
      queues.put(surplusAt(node), spared);
    }
    return { evictions, room };
  }
}
