import type { Random } from '../core/random.js';
import type { Jumps } from './itinerary.js';
import type { Whereabouts } from './whereabouts.js';

/**
 * Moves users who have no memory. All their moves together are one Poisson process, and each is as
 * likely as any other to be next, so a move takes constant time however many users there are.
 */
export class JumpingCrowd {
  private due = Infinity;

  constructor(
    private readonly jumps: Jumps,
    private readonly whereabouts: Whereabouts,
    private readonly random: Random,
  ) {}

  nextTime(): number {
    return this.due;
  }

  advance(): void {
    const { whereabouts } = this;
    const user = whereabouts.randomUser(this.random);
    whereabouts.put(user, this.jumps.next(whereabouts.cellOf(user), whereabouts.homeOf(user)));
    this.drawFrom(this.due);
  }

  arrive(user: number, home: number, now: number): void {
    this.whereabouts.put(user, home);
    this.drawFrom(now);
  }

  depart(user: number, now: number): void {
    this.whereabouts.remove(user);
    this.drawFrom(now);
  }

  private drawFrom(now: number): void {
    const rate = this.jumps.rate * this.whereabouts.present;
    this.due = rate === 0 ? Infinity : now + this.random.exponential(1 / rate);
  }
}
