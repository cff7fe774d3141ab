import type { Trip } from '../carrier.js';

/** A whole content on its way to a node that will admit it. Later misses there wait for it. */
export interface Fetch {
  readonly node: number;
  readonly source: number;
  /** The content's size; the trip's bytes can be fewer once its user has left it. */
  readonly bytes: number;
  readonly trip: Trip;
  /** The node has the content once the trip has finished this many hops. */
  readonly hops: number;
  /** Waiting trips, each with the clock's `now` before which it may not start. Most have none. */
  followers: Map<Trip, number> | undefined;
}

/** The fetches under way, by node and content and by the trips that carry or await them. */
export class SharedFetches {
  private readonly byPlace = new Map<number, Fetch>();
  /** By trip id. A trip from the origin carries one to the base station and one to its cell. */
  private readonly carried: Fetch[][] = [];
  private readonly awaited = new Map<Trip, Fetch>();

  constructor(private readonly nodeCount: number) {}

  find(node: number, content: number): Fetch | undefined {
    return this.byPlace.get(content * this.nodeCount + node);
  }

  /** Nearest to the source first. */
  carriedBy(trip: Trip): Fetch[] {
    while (this.carried.length <= trip.id) this.carried.push([]);
    return this.carried[trip.id];
  }

  /** Does nothing where the node already awaits the content. */
  announce(trip: Trip, node: number, source: number, hops: number): void {
    if (this.find(node, trip.content)) return;
    const fetch = { node, source, bytes: trip.bytes, trip, hops, followers: undefined };
    this.byPlace.set(trip.content * this.nodeCount + node, fetch);
    this.carriedBy(trip).push(fetch);
  }

  /** Ends a fetch, arrived or not. Its followers wait no more. */
  withdraw(fetch: Fetch): void {
    const carried = this.carriedBy(fetch.trip);
    if (carried[0] === fetch) carried.shift();
    else carried.pop();
    this.byPlace.delete(fetch.trip.content * this.nodeCount + fetch.node);
    fetch.followers?.forEach((_, follower) => this.awaited.delete(follower));
  }

  follow(trip: Trip, fetch: Fetch, notBefore: number): void {
    (fetch.followers ??= new Map()).set(trip, notBefore);
    this.awaited.set(trip, fetch);
  }

  /** Returns the fetch that the trip was waiting for, if any. */
  unfollow(trip: Trip): Fetch | undefined {
    const fetch = this.awaited.get(trip);
    fetch?.followers?.delete(trip);
    this.awaited.delete(trip);
    return fetch;
  }

  all(): Fetch[] {
    return [...this.byPlace.values()];
  }
}
