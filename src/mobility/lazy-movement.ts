import { DAY } from '../core/units.js';
import { MoveScheduler } from './move-scheduler.js';
import type { StartItinerary, Track } from './itinerary.js';
import type { Motion } from './motion.js';
import type { UserLocations } from './user-locations.js';

/**
 * Moves the users of a request trace by a model, but only while they are active. A user starts at
 * its first request and pauses after a day without one. At its next request the whole days of the
 * pause are skipped and the remainder is caught up, so a trace that spans decades costs only the
 * days on which users are active, and times of day stay right.
 */
export class LazyMovement {
  private readonly scheduler: MoveScheduler;
  private readonly itineraries = new Map<number, PausableItinerary>();

  constructor(
    private readonly start: StartItinerary,
    locations: UserLocations,
  ) {
    this.scheduler = new MoveScheduler(locations);
  }

  nextTime(): number {
    return this.scheduler.nextTime();
  }

  advance(): void {
    const user = this.scheduler.nextUser();
    const itinerary = this.itineraries.get(user) as PausableItinerary;
    itinerary.isPaused = itinerary.nextTime > itinerary.lastRequest + DAY;
    if (itinerary.isPaused) this.scheduler.remove(user);
    else this.scheduler.advance();
  }

  /** Starts or resumes the itinerary of a user who requests at `now`. */
  activate(user: number, home: number, now: number): void {
    let itinerary = this.itineraries.get(user);
    if (!itinerary) {
      itinerary = new PausableItinerary(this.start(home, now));
      this.itineraries.set(user, itinerary);
    }
    itinerary.lastRequest = now;
    if (!itinerary.isPaused) return;
    itinerary.resume(now);
    this.scheduler.follow(user, itinerary);
  }
}

/** An itinerary whose own clock is `lag` seconds behind the trace's. */
class PausableItinerary implements Track {
  lastRequest = 0;
  isPaused = true;
  private lag = 0;

  constructor(private readonly itinerary: Track) {}

  get cell(): number {
    return this.itinerary.cell;
  }

  get nextTime(): number {
    return this.itinerary.nextTime + this.lag;
  }

  advance(): void {
    this.itinerary.advance();
  }

  motionAt(time: number): Motion | undefined {
    return this.itinerary.motionAt?.(time - this.lag);
  }

  resume(now: number): void {
    this.isPaused = false;
    this.lag += DAY * Math.max(0, Math.floor((now - this.nextTime) / DAY));
    while (this.nextTime <= now) this.advance();
  }
}
