import { DAY } from '../core/units.js';
import { Crowd } from './crowd.js';
import type { Itinerary, StartItinerary } from './itinerary.js';
import type { Whereabouts } from './whereabouts.js';

/**
 * Moves the users of a request trace by a model. A user starts at its first request and rests
 * after a day without one. At its next request the whole days of rest are skipped and the
 * remainder is caught up, so a trace that spans decades costs only the days on which users are
 * active, and times of day stay right.
 */
export class Visitors {
  private readonly crowd: Crowd;
  private readonly visits = new Map<number, Visit>();

  constructor(
    private readonly start: StartItinerary,
    whereabouts: Whereabouts,
  ) {
    this.crowd = new Crowd(whereabouts);
  }

  nextTime(): number {
    return this.crowd.nextTime();
  }

  advance(): void {
    const user = this.crowd.nextUser();
    const visit = this.visits.get(user) as Visit;
    visit.isResting = visit.nextTime > visit.lastRequest + DAY;
    if (visit.isResting) this.crowd.dismiss(user);
    else this.crowd.advance();
  }

  /** Makes sure that a user who requests at `now` is on its way. */
  wake(user: number, home: number, now: number): void {
    let visit = this.visits.get(user);
    if (!visit) {
      visit = new Visit(this.start(home, now));
      this.visits.set(user, visit);
    }
    visit.lastRequest = now;
    if (!visit.isResting) return;
    visit.resume(now);
    this.crowd.follow(user, visit);
  }
}

/** An itinerary whose own clock is `lag` seconds behind the trace's. */
class Visit implements Itinerary {
  lastRequest = 0;
  isResting = true;
  private lag = 0;

  constructor(private readonly itinerary: Itinerary) {}

  get cell(): number {
    return this.itinerary.cell;
  }

  get nextTime(): number {
    return this.itinerary.nextTime + this.lag;
  }

  advance(): void {
    this.itinerary.advance();
  }

  resume(now: number): void {
    this.isResting = false;
    this.lag += DAY * Math.max(0, Math.floor((now - this.nextTime) / DAY));
    while (this.nextTime <= now) this.advance();
  }
}
