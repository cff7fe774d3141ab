import type { Placement } from '../../model/placement.js';
import { LocalSearch } from './local-search.js';
import type { Meter } from './meter.js';
import type { Savings } from './savings.js';

/** The default gap, as a share of the delay or of the delay saved, whichever is less. */
const DEFAULT_GAP = 5e-4;

/** Savings closer than this share of the baseline differ only by rounding. */
export const ROUNDING = 1e-14;

/** Budgets hold for a gap of this share of the delay saved, and follow the gap within limits. */
const USUAL_GAP = 5e-3;
const [LEAST_STAKE, MOST_STAKE] = [0.3, 4];

/** The best placement found so far, and the least proven limit on what any placement can save. */
export class Incumbent {
  /** Per slot, 1 if held. */
  held: Uint8Array;
  saving = -Infinity;
  limit = Infinity;
  /** Holds the placement that is being worked on. */
  readonly search: LocalSearch;

  /** @param targetGap The proven relative gap at which to stop. */
  constructor(
    readonly savings: Savings,
    readonly meter: Meter,
    private readonly effort: number,
    private readonly targetGap?: number,
  ) {
    this.held = new Uint8Array(savings.slotCount);
    this.search = new LocalSearch(savings, meter);
  }

  /** In seconds of mean delay. */
  get gap(): number {
    return this.limit - this.saving;
  }

  get isGoodEnough(): boolean {
    const { baseline } = this.savings;
    const leastDelay = Math.max(0, baseline - this.limit);
    const allowed =
      this.targetGap === undefined
        ? DEFAULT_GAP * Math.min(leastDelay, this.saving)
        : this.targetGap * leastDelay;
    return this.gap <= Math.max(allowed, ROUNDING * baseline);
  }

  /** Whether the target is still to be reached, and there is time left. */
  async wantsMore(): Promise<boolean> {
    return !this.isGoodEnough && this.meter.pace.mayContinue();
  }

  /** The work that `usual` comes to at this effort, and with this much left to gain. */
  budget(usual: number): number {
    const stake = this.gap / (USUAL_GAP * this.limit);
    return usual * this.effort * Math.max(LEAST_STAKE, Math.min(MOST_STAKE, stake));
  }

  prove(limit: number): void {
    if (limit < this.limit) this.limit = limit;
  }

  /** Makes what `search` holds fit, improves it, and keeps it if it is the best so far. */
  async consider(): Promise<void> {
    const { search } = this;
    await search.descend(this.limit);
    search.dropUseless();
    const saving = search.saving();
    if (saving <= this.saving + ROUNDING * this.savings.baseline) return;
    this.saving = saving;
    this.held = search.held.slice(0, -1);
  }

  placement(): Placement {
    const { storage, slotNodes, slotContents } = this.savings;
    const placement = Array.from(storage, (): number[] => []);
    this.held.forEach((isHeld, slot) => {
      if (isHeld) placement[slotNodes[slot]].push(slotContents[slot]);
    });
    return placement;
  }
}
