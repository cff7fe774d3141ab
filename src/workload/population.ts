import { sum } from '../core/arrays.js';
import { WeightedChoice, type Distribution } from '../core/distributions.js';
import { EventQueue } from '../core/event-queue.js';
import type { Random } from '../core/random.js';

/** Users who are there throughout, or who arrive as a Poisson process and stay for a session. */
export type Population =
  { readonly count: number } | { readonly arrivalRate: number; readonly session: Distribution };

export function meanUsers(population: Population): number {
  return 'count' in population
    ? population.count
    : population.arrivalRate * population.session.mean;
}

/** Splits `count` users over the cells in proportion to `weights`, by cumulative rounding. */
export function apportion(count: number, weights: Float64Array): Float64Array {
  const total = sum(weights);
  let cumulative = 0;
  let assigned = 0;
  return weights.map((weight) => {
    cumulative += weight;
    const share = Math.round((count * cumulative) / total) - assigned;
    assigned += share;
    return share;
  });
}

export interface ArrivalListener {
  arrive(user: number, home: number, now: number): void;
  depart(user: number, now: number): void;
}

/**
 * A population's arrivals and departures; with sessions, an M/G/∞ queue. Users are numbered in the
 * order of their arrival.
 */
export class ArrivalProcess {
  private readonly departures = new EventQueue();
  private readonly homeChoice: WeightedChoice;
  private nextArrival: number;
  private users = 0;
  private hasStarted = false;

  constructor(
    private readonly population: Population,
    private readonly homes: Float64Array,
    start: number,
    private readonly random: Random,
    private readonly listener: ArrivalListener,
  ) {
    this.homeChoice = new WeightedChoice(homes);
    this.nextArrival = start;
  }

  nextTime(): number {
    return Math.min(this.nextArrival, this.departures.nextTime);
  }

  advance(): void {
    const { population, random, nextArrival: now } = this;
    const departure = this.departures.nextTime;
    if (departure <= now) return this.listener.depart(this.departures.pop(), departure);
    if ('count' in population) {
      apportion(population.count, this.homes).forEach((residents, home) => {
        while (residents-- > 0) this.listener.arrive(this.users++, home, now);
      });
      this.nextArrival = Infinity;
      return;
    }
    if (this.hasStarted) this.admit(now, population.session.sample(random));
    else {
      // The steady state: a Poisson number of users, each part of the way through a session.
      let room = meanUsers(population);
      while ((room -= random.exponential(1)) > 0)
        this.admit(now, population.session.residual(random));
      this.hasStarted = true;
    }
    this.nextArrival += random.exponential(1 / population.arrivalRate);
  }

  private admit(now: number, seconds: number): void {
    const user = this.users++;
    this.departures.schedule(user, now + seconds);
    this.listener.arrive(user, this.homeChoice.sample(this.random), now);
  }
}
