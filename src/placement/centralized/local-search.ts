import type { Random } from '../../core/random.js';
import { bestResponse } from '../best-response.js';
import type { Meter } from './meter.js';
import { cachingNodes, type Savings } from './savings.js';

const TOLERANCE = 1e-6;
const FAIR_PART = 0.02;
const KNAPSACK_WORK = 10_000;

/** A placement over slots, which improves by giving one node at a time its best contents. */
export class LocalSearch {
  /** Per slot, 1 if held. The extra last one is the origin's. */
  readonly held: Uint8Array;
  /** Per node, the bytes left; negative if overfull. */
  readonly room: Float64Array;
  /** Per pair, the offer that serves it. */
  private readonly serving: Int32Array;
  /** The offers of each slot, and their pairs. */
  private readonly useStarts: Int32Array;
  private readonly useOffers: Int32Array;
  private readonly usePairs: Int32Array;

  constructor(
    readonly savings: Savings,
    private readonly meter: Meter,
  ) {
    this.room = savings.storage.slice();
    const { slotCount, offerStarts, offerSlots } = savings;
    this.held = new Uint8Array(slotCount + 1).fill(1, slotCount);
    this.serving = offerStarts.slice(1).map((end) => end - 1);
    const starts = new Int32Array(slotCount + 2);
    for (let offer = 0; offer < offerSlots.length; offer++) starts[offerSlots[offer] + 1]++;
    for (let slot = 0; slot < slotCount; slot++) starts[slot + 1] += starts[slot];
    this.useStarts = starts.slice();
    this.useOffers = new Int32Array(starts[slotCount]);
    this.usePairs = new Int32Array(starts[slotCount]);
    for (let pair = 0; pair < this.serving.length; pair++) {
      for (let offer = offerStarts[pair]; offer < offerStarts[pair + 1] - 1; offer++) {
        const use = starts[offerSlots[offer]]++;
        this.useOffers[use] = offer;
        this.usePairs[use] = pair;
      }
    }
  }

  /** Holds the slots that are marked 1, even if they do not fit. */
  load(held: Uint8Array): void {
    for (let slot = 0; slot < this.savings.slotCount; slot++) this.hold(slot, held[slot]);
  }

  hold(slot: number, isHeld: number): void {
    if (this.held[slot] === isHeld) return;
    const { slotNodes, slotSizes } = this.savings;
    this.held[slot] = isHeld;
    this.room[slotNodes[slot]] += isHeld ? -slotSizes[slot] : slotSizes[slot];
    for (let use = this.useStarts[slot]; use < this.useStarts[slot + 1]; use++) {
      const offer = this.useOffers[use];
      const pair = this.usePairs[use];
      if (offer <= this.serving[pair]) this.serving[pair] = this.heldFrom(offer);
    }
  }

  /** What holding `slot` saves against not holding it. */
  gainOf(slot: number): number {
    const { offerSavings, slotBonuses } = this.savings;
    let gain = slotBonuses[slot];
    for (let use = this.useStarts[slot]; use < this.useStarts[slot + 1]; use++) {
      const offer = this.useOffers[use];
      const serving = this.serving[this.usePairs[use]];
      if (offer > serving) continue;
      const otherwise = offer === serving ? this.heldFrom(offer + 1) : serving;
      gain += offerSavings[offer] - offerSavings[otherwise];
    }
    this.meter.work += 3 * (this.useStarts[slot + 1] - this.useStarts[slot]);
    return gain;
  }

  /** A random slot that can serve one of the pairs that `slot` can; maybe itself. */
  rivalOf(slot: number, random: Random): number {
    const { offerStarts, offerSlots } = this.savings;
    const use =
      this.useStarts[slot] + random.integer(this.useStarts[slot + 1] - this.useStarts[slot]);
    const pair = this.usePairs[use];
    const first = offerStarts[pair];
    return offerSlots[first + random.integer(offerStarts[pair + 1] - 1 - first)];
  }

  /** The mean delay that the held slots save, with their bonuses. */
  saving(): number {
    const { slotCount, slotBonuses, offerSavings } = this.savings;
    let total = 0;
    for (let pair = 0; pair < this.serving.length; pair++)
      total += offerSavings[this.serving[pair]];
    let bonus = 0;
    for (let slot = 0; slot < slotCount; slot++) bonus += this.held[slot] * slotBonuses[slot];
    return total + bonus;
  }

  /**
   * Visits all nodes, which makes everything fit, and again while that closes a fair part of the
   * way to `limit`.
   */
  async descend(limit: number): Promise<void> {
    const nodes = cachingNodes(this.savings);
    for (let before = -Infinity; ;) {
      for (const node of nodes) this.improve(node);
      const after = this.saving();
      if (
        after - before <= Math.max(0, FAIR_PART * (limit - after)) ||
        !(await this.meter.pace.mayContinue())
      )
        return;
      before = after;
    }
  }

  /** Drops the slots that serve nobody better than the next source would, and are not cached. */
  dropUseless(): void {
    for (let slot = 0; slot < this.savings.slotCount; slot++) {
      if (this.held[slot] === 1 && this.gainOf(slot) <= 0) this.hold(slot, 0);
    }
  }

  private improve(node: number): void {
    const { slotStarts, slotSizes, storage } = this.savings;
    const [from, to] = [slotStarts[node], slotStarts[node + 1]];
    const profits = new Float64Array(to - from);
    for (let slot = from; slot < to; slot++) profits[slot - from] = this.gainOf(slot);
    const held = this.held.subarray(from, to);
    const sizes = slotSizes.subarray(from, to);
    const chosen = bestResponse({ profits, sizes, held, storage: storage[node] }, TOLERANCE);
    this.meter.work += KNAPSACK_WORK + 10 * held.length;
    if (!chosen) return;
    const wanted = new Uint8Array(to - from);
    for (const option of chosen) wanted[option] = 1;
    for (let slot = from; slot < to; slot++) this.hold(slot, wanted[slot - from]);
  }

  private heldFrom(offer: number): number {
    const { offerSlots } = this.savings;
    while (this.held[offerSlots[offer]] === 0) offer++;
    return offer;
  }
}
