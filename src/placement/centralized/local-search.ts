import { bestResponse } from '../best-response.js';
import type { Pace } from '../pace.js';
import { cachingNodes, type Savings } from './savings.js';

const TOLERANCE = 1e-6;

/** A placement over slots, which improves by giving one node at a time its best contents. */
export class LocalSearch {
  /** Per slot, 1 if held. The extra last one is the origin's. */
  readonly held: Uint8Array;
  /** Per pair, the offer that serves it. */
  private readonly serving: Int32Array;
  /** The offers of each slot, and their pairs. */
  private readonly useStarts: Int32Array;
  private readonly useOffers: Int32Array;
  private readonly usePairs: Int32Array;

  constructor(private readonly savings: Savings) {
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
    const { slotCount, offerStarts } = this.savings;
    this.held.set(held.subarray(0, slotCount));
    for (let pair = 0; pair < this.serving.length; pair++) {
      this.serving[pair] = this.heldFrom(offerStarts[pair]);
    }
  }

  /** The mean delay that the held slots save, with their bonuses. */
  saving(): number {
    const { slotCount, slotBonuses, offerSavings } = this.savings;
    let total = 0;
    for (let pair = 0; pair < this.serving.length; pair++) total += offerSavings[this.serving[pair]];
    let bonus = 0;
    for (let slot = 0; slot < slotCount; slot++) bonus += this.held[slot] * slotBonuses[slot];
    return total + bonus;
  }

  /** Visits all nodes until a round saves no more than `enough`. One round makes everything fit. */
  async descend(enough: number, pace: Pace): Promise<void> {
    const nodes = cachingNodes(this.savings);
    for (let before = -Infinity; ; ) {
      for (const node of nodes) this.improve(node);
      const after = this.saving();
      if (after - before <= enough || !(await pace.mayContinue())) return;
      before = after;
    }
  }

  /** Drops the slots that serve nobody better than the next source would, and are not cached. */
  dropUseless(): void {
    for (let slot = 0; slot < this.savings.slotCount; slot++) {
      if (this.held[slot] === 1 && this.gainOf(slot) <= 0) this.flip(slot);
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
    if (!chosen) return;
    const wanted = new Uint8Array(to - from);
    for (const option of chosen) wanted[option] = 1;
    for (let option = 0; option < wanted.length; option++) {
      if (wanted[option] !== held[option]) this.flip(from + option);
    }
  }

  /** What holding `slot` saves against not holding it. */
  private gainOf(slot: number): number {
    const { offerSavings, slotBonuses } = this.savings;
    let gain = slotBonuses[slot];
    for (let use = this.useStarts[slot]; use < this.useStarts[slot + 1]; use++) {
      const offer = this.useOffers[use];
      const serving = this.serving[this.usePairs[use]];
      if (offer > serving) continue;
      const otherwise = offer === serving ? this.heldFrom(offer + 1) : serving;
      gain += offerSavings[offer] - offerSavings[otherwise];
    }
    return gain;
  }

  private flip(slot: number): void {
    this.held[slot] ^= 1;
    for (let use = this.useStarts[slot]; use < this.useStarts[slot + 1]; use++) {
      const offer = this.useOffers[use];
      const pair = this.usePairs[use];
      if (offer <= this.serving[pair]) this.serving[pair] = this.heldFrom(offer);
    }
  }

  private heldFrom(offer: number): number {
    const { offerSlots } = this.savings;
    while (this.held[offerSlots[offer]] === 0) offer++;
    return offer;
  }
}
