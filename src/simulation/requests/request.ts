import { InputError } from '../../core/errors.js';
import { NONE } from '../../core/ids.js';
import { formatFixed } from '../../core/units.js';
import type { Route } from '../../model/network.js';
import type { RequestRecord } from '../activity/activity.js';
import type { Trip } from '../carrier.js';

/** A request from its making to its last byte. The objects are pooled. */
export class Request {
  /** On the scenario's clock, and on the clock's `now`. */
  time = NaN;
  madeAt = NaN;
  user = NONE;
  mover = NONE;
  content = NONE;
  bytes = NaN;
  /** The bytes that the user lacked at the last lookup. */
  remaining = NaN;
  /** Where the user is. */
  userCell = NONE;
  /** Absent while no route is open. */
  trip: Trip | undefined = undefined;
  /** The route of the first lookup that found one. */
  firstRoute: Route | undefined = undefined;
  /** The window of the time series that it belongs to; NONE during warm-up. */
  window = NONE;
  isFirstForContent = false;
  /** If its first lookup joined a fetch, the rest of the route, which it crosses by itself. */
  joinedRoute: Route | undefined = undefined;
  hasWaited = false;
  /** Whether a transfer of its was cut off, by a handover or by an outage. */
  wasInterrupted = false;
  wasRerouted = false;
  handovers = 0;
  wastedBytes = NaN;
  /** Its neighbours in a bucket of `OpenRequests`. */
  newer: Request | undefined = undefined;
  older: Request | undefined = undefined;

  begin(record: RequestRecord, now: number): void {
    this.time = record.time;
    this.madeAt = now;
    this.user = record.user;
    this.mover = record.mover;
    this.content = record.content;
    this.bytes = this.remaining = record.bytes;
    this.userCell = record.cell;
    this.trip = this.firstRoute = this.joinedRoute = undefined;
    this.hasWaited = this.wasInterrupted = this.wasRerouted = false;
    this.handovers = 0;
    this.wastedBytes = 0;
  }
}

/** Each takes about 500 bytes, so Node's usual heap holds these. */
export const MAX_OPEN_REQUESTS = 5e6;

/** The requests under way. */
export class OpenRequests {
  private readonly pool: Request[] = [];
  private readonly free: Request[] = [];
  /**
   * Lists of requests by the low bits of their mover, newest first. A list for every user would
   * cost each request a miss in the processor's cache.
   */
  private buckets = emptyBuckets(64);

  get count(): number {
    return this.pool.length - this.free.length;
  }

  open(record: RequestRecord, now: number): Request {
    if (this.free.length === 0) this.grow();
    const request = this.free.pop() as Request;
    request.begin(record, now);
    if (request.mover !== NONE) this.link(request);
    return request;
  }

  close(request: Request): void {
    this.free.push(request);
    if (request.mover === NONE) return;
    const { newer, older } = request;
    if (older) older.newer = newer;
    if (newer) newer.older = older;
    else this.buckets[request.mover & (this.buckets.length - 1)] = older;
  }

  /** Oldest first; undefined if there are none, which is so at most moves. */
  of(mover: number): Request[] | undefined {
    let found: Request[] | undefined;
    for (
      let request = this.buckets[mover & (this.buckets.length - 1)];
      request;
      request = request.older
    ) {
      if (request.mover === mover) (found ??= []).push(request);
    }
    return found?.reverse();
  }

  /** Oldest first. */
  all(): Request[] {
    const free = new Set(this.free);
    return this.pool.filter((request) => !free.has(request)).sort((a, b) => a.madeAt - b.madeAt);
  }

  private link(request: Request): void {
    const bucket = request.mover & (this.buckets.length - 1);
    request.newer = undefined;
    request.older = this.buckets[bucket];
    if (request.older) request.older.newer = request;
    this.buckets[bucket] = request;
  }

  private grow(): void {
    if (this.pool.length === MAX_OPEN_REQUESTS) {
      throw new InputError(
        `Over ${formatFixed(MAX_OPEN_REQUESTS)} requests are open at once, which is the limit: they ` +
          'come faster than the links carry them. Lower the request rate, raise the bandwidths, or ' +
          'use transfers: dedicated.',
        { key: 'requests' },
      );
    }
    if (this.pool.length === this.buckets.length) {
      this.buckets = emptyBuckets(4 * this.buckets.length);
      for (const request of this.all()) if (request.mover !== NONE) this.link(request);
    }
    this.free.push((this.pool[this.pool.length] = new Request()));
  }
}

function emptyBuckets(count: number): (Request | undefined)[] {
  return Array.from({ length: count }, () => undefined);
}
