import { EventQueue } from '../core/event-queue.js';
import type { Itinerary } from './itinerary.js';
import type { UserLocations } from './user-locations.js';

/** Moves users along their itineraries, in time order. */
export class MoveScheduler {
  private readonly itineraries: (Itinerary | undefined)[] = [];
  private readonly moves = new EventQueue();

  constructor(private readonly locations: UserLocations) {}

  nextTime(): number {
    return this.moves.nextTime;
  }

  /** The user whose step is next. */
  nextUser(): number {
    return this.moves.peek();
  }

  advance(): void {
    const user = this.moves.peek();
    const itinerary = this.itineraries[user] as Itinerary;
    itinerary.advance();
    this.update(user, itinerary);
  }

  /** Puts the user on an itinerary, in place of any earlier one. */
  follow(user: number, itinerary: Itinerary): void {
    // Growing without holes keeps the array out of V8's slow dictionary mode.
    while (this.itineraries.length <= user) this.itineraries.push(undefined);
    this.itineraries[user] = itinerary;
    this.update(user, itinerary);
  }

  /** The user leaves. Returns its itinerary, if it had one. */
  remove(user: number): Itinerary | undefined {
    const itinerary = this.itineraries[user];
    if (itinerary) this.itineraries[user] = undefined;
    this.moves.cancel(user);
    this.locations.remove(user);
    return itinerary;
  }

  private update(user: number, itinerary: Itinerary): void {
    const { cell, nextTime } = itinerary;
    if (nextTime === Infinity) this.moves.cancel(user);
    else this.moves.schedule(user, nextTime);
    this.locations.tracker?.onTrack(user, itinerary);
    this.locations.put(user, cell);
  }
}
