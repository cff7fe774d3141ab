import { NONE } from '../../core/ids.js';
import { idleTime, ORIGIN, type Route } from '../../model/network.js';
import { Account, type Carrier, type Trip, type TripOwner } from '../carrier.js';
import type { World } from '../world.js';
import type { ReactiveCaches } from './reactive-caches.js';
import type { Request } from './request.js';
import { SharedFetches, type Fetch } from './shared-fetches.js';

export interface DownloadListener {
  /** What a lookup adds to the links: less than its source's route if the request joined. */
  onOffer(request: Request, route: Route): void;
  /** A channel no longer has to carry these bytes of an earlier offer. */
  onRetract(request: Request, channel: number, bytes: number): void;
  onComplete(request: Request, delay: number): void;
}

/** Finds each request a source, and brings its bytes to the user. */
export class Downloads implements TripOwner {
  /** By trip id. A trip without one is a fetch that others need after its own user has left. */
  private readonly requestOf: (Request | undefined)[] = [];
  private readonly fetches?: SharedFetches;
  private readonly carrier: Carrier;

  constructor(
    private readonly world: World,
    private readonly caches: ReactiveCaches | undefined,
    private readonly listener: DownloadListener,
  ) {
    this.carrier = world.carrier;
    if (caches?.admitsOnArrival) this.fetches = new SharedFetches(world.network.nodes.length);
  }

  /** Looks the remaining bytes up at once and starts after `pause`, unless no route is open. */
  start(request: Request, pause: number): void {
    const { content, remaining } = request;
    const { availability, stores } = this.world;
    const cell = availability.serverOf(request.userCell);
    const chosen = availability.delivery.select(cell, content, remaining, stores.holdings);
    const joined = this.fetches && this.fetchToJoin(this.fetches, chosen, cell, request);
    const route = joined ? this.routeFrom(joined.node, cell) : chosen;
    if (!route) {
      request.hasWaited = true;
      return;
    }
    if (!request.firstRoute) {
      request.firstRoute = joined ? this.routeFrom(joined.source, cell) : route;
      request.joinedRoute = joined && route;
    }
    this.listener.onOffer(request, route);

    const account = request.window === NONE ? Account.Warmup : Account.Request;
    const delay = idleTime(route, remaining);
    if (request.time + delay >= this.carrier.undisturbedUntil)
      return this.launch(request, route, joined, account, pause);
    this.caches?.onLookup(route, content, remaining, true);
    this.carrier.bookWhole(route, remaining, account);
    this.listener.onComplete(request, delay);
  }

  private launch(
    request: Request,
    route: Route,
    joined: Fetch | undefined,
    account: Account,
    pause: number,
  ): void {
    const { content, remaining } = request;
    const trip = (request.trip = this.carrier.open(this, route, route.cell, content, account));
    trip.bytes = remaining;
    while (this.requestOf.length <= trip.id) this.requestOf.push(undefined);
    this.requestOf[trip.id] = request;

    const isWhole = remaining === request.bytes;
    if (this.fetches && isWhole) this.announce(this.fetches, trip, route, joined);
    if (joined) return this.fetches?.follow(trip, joined, this.world.clock.now + pause);
    this.caches?.onLookup(route, content, remaining, isWhole);
    this.carrier.send(trip, pause);
  }

  onProgress(trip: Trip): void {
    const request = this.requestOf[trip.id];
    const isStillAwaited = this.fetches !== undefined && this.deliverFetches(this.fetches, trip);
    if (request ? !trip.hasArrived : isStillAwaited) return this.carrier.send(trip, 0);
    this.carrier.close(trip);
    if (request) this.listener.onComplete(request, this.world.clock.now - request.madeAt);
  }

  /** Takes the request off its trip, which goes on only as far as other requests need it. */
  interrupt(request: Request, keepsReceived: boolean): void {
    const { trip } = request;
    if (!trip) return;
    request.trip = this.requestOf[trip.id] = undefined;
    request.wasInterrupted = true;
    const kept = keepsReceived ? this.carrier.sentOver(trip, trip.path.hops.length - 1) : 0;
    request.remaining -= kept;
    this.cutBack(trip, request, kept);
  }

  /** Ends the shared fetches that an outage has cut. Returns the requests that waited for them. */
  dropClosedFetches(): Set<Request> {
    const stranded = new Set<Request>();
    const { fetches } = this;
    if (!fetches) return stranded;
    let waiter: Request | undefined;
    const drop = (fetch: Fetch): void => {
      fetches.withdraw(fetch);
      fetch.followers?.forEach((_, follower) => {
        fetches.carriedBy(follower).toReversed().forEach(drop);
        const request = this.requestOf[follower.id];
        if (request) stranded.add((waiter = request));
        else this.carrier.close(follower);
      });
    };
    // Later fetches of a trip go first, as they need all that the earlier ones need.
    for (const fetch of fetches.all().reverse()) {
      const { trip, hops } = fetch;
      const isOpen = this.world.availability.isOpen(trip.path, trip.hop, hops);
      if (isOpen || !fetches.carriedBy(trip).includes(fetch)) continue;
      drop(fetch);
      if (!this.requestOf[trip.id]) this.cutBack(trip, waiter);
    }
    return stranded;
  }

  /**
   * Shortens a trip that has no user to the hops that its followers need, or ends it.
   * @param leaver Is charged with the bytes that are thrown away, less those that it has `kept`.
   */
  private cutBack(trip: Trip, leaver?: Request, kept = 0): void {
    const needed = this.fetches && this.withdrawUnwanted(this.fetches, trip);
    const { hops } = trip.path;
    for (let hop = needed?.hops ?? 0; leaver && hop < hops.length; hop++) {
      const sent = this.carrier.sentOver(trip, hop);
      leaver.wastedBytes += trip.sentBefore + sent - kept;
      this.listener.onRetract(leaver, hops[hop], trip.bytes - sent);
    }
    if (needed) {
      const source = this.world.network.channels[hops[0]].from;
      if (needed.hops < hops.length)
        this.carrier.shorten(trip, this.routeFrom(source, needed.node).fetch, kept);
      return;
    }
    const awaited = this.fetches?.unfollow(trip);
    this.carrier.close(trip);
    if (awaited && !this.requestOf[awaited.trip.id]) this.cutBack(awaited.trip, leaver);
  }

  /** A fetch of at least the request's bytes: at its node, or from the origin at the base station. */
  private fetchToJoin(
    fetches: SharedFetches,
    chosen: Route | undefined,
    cell: number,
    request: Request,
  ): Fetch | undefined {
    const { content, remaining } = request;
    if (chosen?.source === cell || remaining === 0) return undefined;
    const atCell = fetches.find(cell, content);
    if (atCell) return atCell.bytes >= remaining ? atCell : undefined;
    if (!chosen || !this.caches?.isRelayAdmitted(chosen)) return undefined;
    const atBase = fetches.find(this.world.network.baseStation, content);
    return atBase?.source === ORIGIN && atBase.bytes >= remaining ? atBase : undefined;
  }

  private announce(fetches: SharedFetches, trip: Trip, route: Route, joined?: Fetch): void {
    if (route.source === route.cell || trip.bytes === 0) return;
    const source = joined?.source ?? route.source;
    const isRelayed = this.caches?.isRelayAdmitted(route);
    if (isRelayed) fetches.announce(trip, this.world.network.baseStation, source, 1);
    fetches.announce(trip, route.cell, source, route.fetch.hops.length);
  }

  /** Hands over what the trip has brought so far. Returns whether it carries any more. */
  private deliverFetches(fetches: SharedFetches, trip: Trip): boolean {
    const carried = fetches.carriedBy(trip);
    while (carried.length > 0 && carried[0].hops <= trip.hop) {
      const fetch = carried[0];
      fetches.withdraw(fetch);
      this.caches?.admit(fetch.node, trip.content, fetch.bytes);
      if (!fetch.followers) continue;
      for (const [follower, notBefore] of fetch.followers) {
        this.carrier.send(follower, Math.max(0, notBefore - this.world.clock.now));
      }
    }
    return carried.length > 0;
  }

  /** Ends the trip's fetches beyond the last that has followers. Returns that one. */
  private withdrawUnwanted(fetches: SharedFetches, trip: Trip): Fetch | undefined {
    const carried = fetches.carriedBy(trip);
    for (const fetch of carried.toReversed()) {
      if (fetch.followers?.size) return fetch;
      fetches.withdraw(fetch);
    }
    return undefined;
  }

  private routeFrom(source: number, cell: number): Route {
    const { local, linked, origin } = this.world.network.cells[cell];
    return source === cell ? local : (linked.find((route) => route.source === source) ?? origin);
  }
}
