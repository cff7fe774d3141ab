import type { Random } from '../core/random.js';

/** Random pairs of contents trade places in every ranking, as a Poisson process. */
export class RankDrift {
  private readonly standIns: Int32Array;
  private readonly meanGap: number;
  private nextTrade: number;

  /** @param rate How often each content takes part in a trade, per second. */
  constructor(
    rate: number,
    contentCount: number,
    start: number,
    private readonly random: Random,
  ) {
    this.standIns = Int32Array.from({ length: contentCount }, (_, content) => content);
    this.meanGap = 2 / (rate * contentCount);
    this.nextTrade = start + random.exponential(this.meanGap);
  }

  /** The content that at `now` has the ranks that `content` began with. Time must not go back. */
  standIn(content: number, now: number): number {
    const { standIns, random } = this;
    for (; this.nextTrade <= now; this.nextTrade += random.exponential(this.meanGap)) {
      const a = random.integer(standIns.length);
      const b = random.integer(standIns.length);
      [standIns[a], standIns[b]] = [standIns[b], standIns[a]];
    }
    return standIns[content];
  }
}
