import type { Random } from '../core/random.js';
import type { JumpChain } from './itinerary.js';
import type { UserLocations } from './user-locations.js';

/** Moves whose users are prefetched at a time. */
const AHEAD = 64;

/**
 * Moves users whose dwell times are exponential. By superposition their moves are one Poisson
 * process, and each user is equally likely to be next, so a move takes constant time however many
 * users there are.
 */
export class JumpScheduler {
  private nextJump = Infinity;
  private moves = 0;
  private readonly prefetched = new Int32Array(AHEAD);

  constructor(
    private readonly jumps: JumpChain,
    private readonly locations: UserLocations,
    private readonly random: Random,
  ) {}

  nextTime(): number {
    return this.nextJump;
  }

  advance(): void {
    const { locations } = this;
    if (this.moves++ % AHEAD === 0) this.prefetch();
    const user = locations.pick(this.random.next());
    locations.put(user, this.jumps.next(locations.cellOf(user), locations.homeOf(user)));
    this.drawFrom(this.nextJump);
  }

  arrive(user: number, home: number, now: number): void {
    this.locations.put(user, home);
    this.drawFrom(now);
  }

  depart(user: number, now: number): void {
    this.locations.remove(user);
    this.drawFrom(now);
  }

  /** A move draws its user and then the next time. Arrivals make the guess wrong, at no harm. */
  private prefetch(): void {
    this.locations.pickAll(this.random.peek(2 * AHEAD), 2, false, this.prefetched);
  }

  private drawFrom(now: number): void {
    const rate = this.jumps.rate * this.locations.present;
    this.nextJump = rate === 0 ? Infinity : now + this.random.exponential(1 / rate);
  }
}
