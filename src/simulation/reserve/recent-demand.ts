import { sum } from '../../core/arrays.js';
import type { Network } from '../../model/network.js';

/** A request's weight halves while users ask for so many times the network's storage. */
const HALF_LIFE = 5;
/** A second count fades so many times more slowly, and weighs so many times less. */
const SLOWER = 10;

/**
 * Each content's requests in the whole network, with exponential decay as in LRFU. A decaying amount
 * is kept as a level, which is its logarithm plus the half-lives so far, and so needs no updates.
 */
export class RecentDemand {
  private halfLives = 0;
  private readonly bytesPerHalfLife: number;
  private readonly levels: Float64Array;
  private readonly slowLevels: Float64Array;

  constructor({ nodes }: Network, contentCount: number) {
    this.bytesPerHalfLife = HALF_LIFE * Math.max(1, sum(nodes.map(({ storage }) => storage)));
    this.levels = new Float64Array(contentCount).fill(-Infinity);
    this.slowLevels = this.levels.slice();
  }

  add(content: number, bytes: number): void {
    // A content far larger than the storage must not wipe out the past.
    this.halfLives += Math.min(bytes / this.bytesPerHalfLife, 1 / HALF_LIFE);
    this.levels[content] = this.levelOf(this.amountAt(this.levels[content]) + 1);
    this.slowLevels[content] = Math.log2(this.slowCount(content) + 1) + this.halfLives / SLOWER;
  }

  requests(content: number): number {
    return this.amountAt(this.levels[content]) + this.slowCount(content) / SLOWER;
  }

  levelOf(amount: number): number {
    return amount > 0 ? Math.log2(amount) + this.halfLives : -Infinity;
  }

  amountAt(level: number): number {
    return 2 ** (level - this.halfLives);
  }

  private slowCount(content: number): number {
    return 2 ** (this.slowLevels[content] - this.halfLives / SLOWER);
  }
}
