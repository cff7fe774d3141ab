import type { Random } from '../../core/random.js';
import { bestResponse } from '../best-response.js';
import type { WorkCounter } from './work-counter.js';
import { cachingNodes, type Savings } from './savings.js';

const TOLERANCE = 1e-6;
const MIN_GAP_CLOSED = 0.02;
const KNAPSACK_WORK = 10_000;

/**
 * A placement over the candidate copies, with block coordinate descent to improve it: each node in
 * turn takes its best response to the others, which is a knapsack.
 */
export class LocalSearch {
  /** Per copy, 1 if held. The extra last one is the origin's. */
  readonly held: Uint8Array;
  /** Per node, the bytes left; negative if overfull. */
  readonly room: Float64Array;
  /** Per pair, the assignment that serves it. */
  private readonly serving: Int32Array;
  /** The assignments of each copy, and their pairs. */
  private readonly useStarts: Int32Array;
  private readonly useAssignments: Int32Array;
  private readonly usePairs: Int32Array;

  constructor(
    readonly savings: Savings,
    private readonly counter: WorkCounter,
  ) {
    this.room = savings.storage.slice();
    const { copyCount, assignmentStarts, assignmentCopies } = savings;
    this.held = new Uint8Array(copyCount + 1).fill(1, copyCount);
    this.serving = assignmentStarts.slice(1).map((end) => end - 1);
    const starts = new Int32Array(copyCount + 2);
    for (let assignment = 0; assignment < assignmentCopies.length; assignment++)
      starts[assignmentCopies[assignment] + 1]++;
    for (let copy = 0; copy < copyCount; copy++) starts[copy + 1] += starts[copy];
    this.useStarts = starts.slice();
    this.useAssignments = new Int32Array(starts[copyCount]);
    this.usePairs = new Int32Array(starts[copyCount]);
    for (let pair = 0; pair < this.serving.length; pair++) {
      for (
        let assignment = assignmentStarts[pair];
        assignment < assignmentStarts[pair + 1] - 1;
        assignment++
      ) {
        const use = starts[assignmentCopies[assignment]]++;
        this.useAssignments[use] = assignment;
        this.usePairs[use] = pair;
      }
    }
  }

  /** Holds the copies that are marked 1, even if they do not fit. */
  load(held: Uint8Array): void {
    for (let copy = 0; copy < this.savings.copyCount; copy++) this.hold(copy, held[copy]);
  }

  hold(copy: number, isHeld: number): void {
    if (this.held[copy] === isHeld) return;
    const { copyNodes, copySizes } = this.savings;
    this.held[copy] = isHeld;
    this.room[copyNodes[copy]] += isHeld ? -copySizes[copy] : copySizes[copy];
    for (let use = this.useStarts[copy]; use < this.useStarts[copy + 1]; use++) {
      const assignment = this.useAssignments[use];
      const pair = this.usePairs[use];
      if (assignment <= this.serving[pair]) this.serving[pair] = this.firstHeldFrom(assignment);
    }
  }

  /** What holding `copy` saves against not holding it. */
  gainOf(copy: number): number {
    const { assignmentSavings, copyBonuses } = this.savings;
    let gain = copyBonuses[copy];
    for (let use = this.useStarts[copy]; use < this.useStarts[copy + 1]; use++) {
      const assignment = this.useAssignments[use];
      const serving = this.serving[this.usePairs[use]];
      if (assignment > serving) continue;
      const otherwise = assignment === serving ? this.firstHeldFrom(assignment + 1) : serving;
      gain += assignmentSavings[assignment] - assignmentSavings[otherwise];
    }
    this.counter.work += 3 * (this.useStarts[copy + 1] - this.useStarts[copy]);
    return gain;
  }

  /** A random copy that can serve one of the pairs that `copy` can; maybe itself. */
  randomCompetitor(copy: number, random: Random): number {
    const { assignmentStarts, assignmentCopies } = this.savings;
    const use =
      this.useStarts[copy] + random.integer(this.useStarts[copy + 1] - this.useStarts[copy]);
    const pair = this.usePairs[use];
    const first = assignmentStarts[pair];
    return assignmentCopies[first + random.integer(assignmentStarts[pair + 1] - 1 - first)];
  }

  /** The mean delay that the held copies save, with their bonuses. */
  saving(): number {
    const { copyCount, copyBonuses, assignmentSavings } = this.savings;
    let total = 0;
    for (let pair = 0; pair < this.serving.length; pair++)
      total += assignmentSavings[this.serving[pair]];
    let bonus = 0;
    for (let copy = 0; copy < copyCount; copy++) bonus += this.held[copy] * copyBonuses[copy];
    return total + bonus;
  }

  /**
   * Sweeps over the nodes, which makes everything fit, and again while a sweep closes a fair share
   * of the gap to `upperBound`.
   */
  async descend(upperBound: number): Promise<void> {
    const nodes = cachingNodes(this.savings);
    for (let before = -Infinity; ;) {
      for (const node of nodes) this.improve(node);
      const after = this.saving();
      if (
        after - before <= Math.max(0, MIN_GAP_CLOSED * (upperBound - after)) ||
        !(await this.counter.deadline.mayContinue())
      )
        return;
      before = after;
    }
  }

  /** Drops the copies that serve nobody better than the next source would, and are not cached. */
  dropUseless(): void {
    for (let copy = 0; copy < this.savings.copyCount; copy++) {
      if (this.held[copy] === 1 && this.gainOf(copy) <= 0) this.hold(copy, 0);
    }
  }

  private improve(node: number): void {
    const { copyStarts, copySizes, storage } = this.savings;
    const [from, to] = [copyStarts[node], copyStarts[node + 1]];
    const profits = new Float64Array(to - from);
    for (let copy = from; copy < to; copy++) profits[copy - from] = this.gainOf(copy);
    const held = this.held.subarray(from, to);
    const sizes = copySizes.subarray(from, to);
    const chosen = bestResponse({ profits, sizes, held, storage: storage[node] }, TOLERANCE);
    this.counter.work += KNAPSACK_WORK + 10 * held.length;
    if (!chosen) return;
    const wanted = new Uint8Array(to - from);
    for (const option of chosen) wanted[option] = 1;
    for (let copy = from; copy < to; copy++) this.hold(copy, wanted[copy - from]);
  }

  private firstHeldFrom(assignment: number): number {
    const { assignmentCopies } = this.savings;
    while (this.held[assignmentCopies[assignment]] === 0) assignment++;
    return assignment;
  }
}
