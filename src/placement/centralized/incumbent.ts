import type { Placement } from '../../model/placement.js';
import { LocalSearch } from './local-search.js';
import type { WorkCounter } from './work-counter.js';
import type { Savings } from './savings.js';

/** The default gap, as a share of the delay or of the delay saved, whichever is less. */
const DEFAULT_GAP = 5e-4;

/** Savings closer than this share of the baseline differ only by rounding. */
export const ROUNDING = 1e-14;

/** Budgets are stated for a gap of this share of the delay saved, and scale with the gap. */
const NOMINAL_GAP = 5e-3;
const MIN_BUDGET_SCALE = 0.3;
const MAX_BUDGET_SCALE = 4;

/** The best placement found so far, and the lowest proven upper bound on any placement's saving. */
export class Incumbent {
  /** Per copy, 1 if held. */
  held: Uint8Array;
  saving = -Infinity;
  upperBound = Infinity;
  /** By node, if the bound is a Lagrangian one: it falls by this for each byte left unused. */
  boundMultipliers?: Float64Array;
  /** Holds the placement that is being worked on. */
  readonly search: LocalSearch;

  /** @param targetGap The proven relative gap at which to stop. */
  constructor(
    readonly savings: Savings,
    readonly counter: WorkCounter,
    private readonly effort: number,
    private readonly targetGap?: number,
  ) {
    this.held = new Uint8Array(savings.copyCount);
    this.search = new LocalSearch(savings, counter);
  }

  /** In seconds of mean delay. */
  get gap(): number {
    return this.upperBound - this.saving;
  }

  get meetsTargetGap(): boolean {
    const { baseline } = this.savings;
    const leastDelay = Math.max(0, baseline - this.upperBound);
    const allowed =
      this.targetGap === undefined
        ? DEFAULT_GAP * Math.min(leastDelay, this.saving)
        : this.targetGap * leastDelay;
    return this.gap <= Math.max(allowed, ROUNDING * baseline);
  }

  /** Whether the target is still to be reached, and there is time left. */
  async shouldContinue(): Promise<boolean> {
    return !this.meetsTargetGap && this.counter.deadline.mayContinue();
  }

  /** A nominal amount of work, scaled by the effort and by the gap that is left. */
  budget(nominal: number): number {
    const scale = this.gap / (NOMINAL_GAP * this.upperBound);
    return nominal * this.effort * Math.max(MIN_BUDGET_SCALE, Math.min(MAX_BUDGET_SCALE, scale));
  }

  tightenBound(upperBound: number, multipliers?: Float64Array): void {
    if (!(upperBound < this.upperBound)) return;
    this.upperBound = upperBound;
    this.boundMultipliers = multipliers?.slice();
  }

  /** Repairs and polishes what `search` holds by local search, and keeps it if it is the best. */
  async polishAndUpdate(): Promise<void> {
    const { search } = this;
    await search.descend(this.upperBound);
    search.dropUseless();
    const saving = search.saving();
    if (saving <= this.saving + ROUNDING * this.savings.baseline) return;
    this.saving = saving;
    this.held = search.held.slice(0, -1);
  }

  placement(): Placement {
    const { storage, copyNodes, copyContents } = this.savings;
    const placement = Array.from(storage, (): number[] => []);
    this.held.forEach((isHeld, copy) => {
      if (isHeld) placement[copyNodes[copy]].push(copyContents[copy]);
    });
    return placement;
  }
}
