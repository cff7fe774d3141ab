import { NONE } from '../../core/ids.js';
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
  hasJoined = false;
  hasWaited = false;
  /** Whether a transfer of its was cut off, by a handover or by an outage. */
  wasInterrupted = false;
  wasRerouted = false;
  handovers = 0;
  wastedBytes = NaN;
  /** The list of its mover's open requests. */
  previous: Request | undefined = undefined;
  next: Request | undefined = undefined;

  begin(record: RequestRecord, now: number): void {
    this.time = record.time;
    this.madeAt = now;
    this.user = record.user;
    this.mover = record.mover;
    this.content = record.content;
    this.bytes = this.remaining = record.bytes;
    this.userCell = record.cell;
    this.trip = this.firstRoute = undefined;
    this.hasJoined = this.hasWaited = this.wasInterrupted = this.wasRerouted = false;
    this.handovers = 0;
    this.wastedBytes = 0;
  }
}

/** The requests under way, found by user in time proportional to that user's own. */
export class OpenRequests {
  private readonly pool: Request[] = [];
  private readonly free: Request[] = [];
  /** Per mover, its newest open request. */
  private readonly newest: (Request | undefined)[] = [];

  get count(): number {
    return this.pool.length - this.free.length;
  }

  open(record: RequestRecord, now: number): Request {
    if (this.free.length === 0) this.free.push((this.pool[this.pool.length] = new Request()));
    const request = this.free.pop() as Request;
    request.begin(record, now);
    if (request.mover === NONE) return request;
    while (this.newest.length <= request.mover) this.newest.push(undefined);
    request.previous = this.newest[request.mover];
    if (request.previous) request.previous.next = request;
    return (this.newest[request.mover] = request);
  }

  close(request: Request): void {
    this.free.push(request);
    if (request.mover === NONE) return;
    const { previous, next } = request;
    if (previous) previous.next = next;
    if (next) next.previous = previous;
    else this.newest[request.mover] = previous;
    request.previous = request.next = undefined;
  }

  /** The first of a mover's open requests; the others follow by `next`. */
  oldestOf(mover: number): Request | undefined {
    let request = mover < this.newest.length ? this.newest[mover] : undefined;
    while (request?.previous) request = request.previous;
    return request;
  }

  /** Oldest first. */
  all(): Request[] {
    const free = new Set(this.free);
    return this.pool.filter((request) => !free.has(request)).sort((a, b) => a.madeAt - b.madeAt);
  }
}
