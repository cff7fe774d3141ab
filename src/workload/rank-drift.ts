import type { Random } from '../core/random.js';

/** Popularity drift: random pairs of contents swap ranks in every cell, as a Poisson process. */
export class RankDrift {
  private readonly permutation: Int32Array;
  private readonly meanGap: number;
  private nextSwap: number;

  /** @param rate How often each content takes part in a swap, per second. */
  constructor(
    rate: number,
    contentCount: number,
    start: number,
    private readonly random: Random,
  ) {
    this.permutation = Int32Array.from({ length: contentCount }, (_, content) => content);
    this.meanGap = 2 / (rate * contentCount);
    this.nextSwap = start + random.exponential(this.meanGap);
  }

  /** The content that at `now` has the ranks that `content` began with. Time must not go back. */
  contentAt(content: number, now: number): number {
    const { permutation, random } = this;
    for (; this.nextSwap <= now; this.nextSwap += random.exponential(this.meanGap)) {
      const a = random.integer(permutation.length);
      const b = random.integer(permutation.length);
      [permutation[a], permutation[b]] = [permutation[b], permutation[a]];
    }
    return permutation[content];
  }
}
