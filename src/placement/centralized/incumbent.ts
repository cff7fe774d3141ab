import type { Pace } from '../pace.js';
import { LocalSearch } from './local-search.js';
import type { Savings } from './savings.js';

/** The default gap, as a share of the delay or of the delay saved, whichever is less. */
const DEFAULT_GAP = 1e-3;

/** Savings closer than this share of the baseline differ only by rounding. */
export const ROUNDING = 1e-14;

/** The best placement found so far, and the least proven limit on what any placement can save. */
export class Incumbent {
  /** Per slot, 1 if held. */
  held: Uint8Array;
  saving = -Infinity;
  limit = Infinity;
  private readonly search: LocalSearch;

  /** @param gap The proven relative gap at which to stop. */
  constructor(
    private readonly savings: Savings,
    private readonly pace: Pace,
    private readonly gap?: number,
  ) {
    this.held = new Uint8Array(savings.slotCount);
    this.search = new LocalSearch(savings);
  }

  /** The difference between `limit` and `saving` that is good enough. */
  get allowance(): number {
    const { baseline } = this.savings;
    const saving = Math.max(0, this.saving);
    const delay = baseline - Math.min(this.limit, baseline);
    const allowance =
      this.gap === undefined ? DEFAULT_GAP * Math.min(delay, saving) : this.gap * delay;
    return Math.max(allowance, ROUNDING * baseline);
  }

  get isGoodEnough(): boolean {
    return this.limit - this.saving <= this.allowance;
  }

  prove(limit: number): void {
    if (limit < this.limit) this.limit = limit;
  }

  /** Makes a guess fit, improves it, and keeps it if it is the best so far. */
  async consider(guess: Uint8Array): Promise<void> {
    const { search } = this;
    const { baseline } = this.savings;
    search.load(guess);
    await search.descend(1e-5 * baseline, this.pace);
    search.dropUseless();
    const saving = search.saving();
    if (saving <= this.saving + ROUNDING * baseline) return;
    this.saving = saving;
    this.held = search.held.slice(0, -1);
  }
}
