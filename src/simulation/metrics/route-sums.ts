import { grown } from '../../core/arrays.js';
import type { Route } from '../../model/routes.js';
import type { CompleteRequest, Request } from '../requests/request.js';
import type { Lookups, RequestGroup } from './collector.js';

/** A route's row. */
const LOOKUPS = 0;
const LOOKUP_BYTES = 1;
const LOOKUP_SQUARES = 2;
const REQUESTS = 3;
const BYTES = 4;
const DELAY = 5;
const FIRST_TIME_REQUESTS = 6;
const FIELDS = 8;

/** A strategy may make a new route for every request. */
const MAX_ROUTES = 1 << 15;

interface Listener {
  onLookups(lookups: Lookups): void;
  onGroup(group: RequestGroup): void;
}

/**
 * Adds up a window's lookups and plain requests by route. A request then costs a few additions in one
 * row, however many figures and hops there are.
 */
export class RouteSums {
  private readonly routes: Route[] = [];
  private rows = new Float64Array(FIELDS);
  private window = 0;

  constructor(private readonly listener: Listener) {}

  addLookup({ remaining: bytes, wasInterrupted }: Request, route: Route): void {
    if (wasInterrupted)
      return this.listener.onLookups({
        route,
        count: 1,
        bytes,
        squares: bytes ** 2,
        areFirst: false,
      });
    const at = this.rowOf(route);
    const { rows } = this;
    rows[at + LOOKUPS]++;
    rows[at + LOOKUP_BYTES] += bytes;
    rows[at + LOOKUP_SQUARES] += bytes * bytes;
  }

  addRequest(request: CompleteRequest): void {
    if (!request.isPlain || request.window !== this.window) {
      const { firstRoute: route, window, bytes, delay, firstTimeRequests } = request;
      return this.listener.onGroup({
        route,
        window,
        count: 1,
        bytes,
        delay,
        firstTimeRequests,
        single: request,
      });
    }
    const at = this.rowOf(request.firstRoute);
    const { rows } = this;
    rows[at + REQUESTS]++;
    rows[at + BYTES] += request.bytes;
    rows[at + DELAY] += request.delay;
    rows[at + FIRST_TIME_REQUESTS] += request.firstTimeRequests;
  }

  /** Hands on all that it has, and goes on with the requests that are made in this window. */
  flush(nextWindow: number): void {
    const { rows, routes, window, listener } = this;
    routes.forEach((route, row) => {
      const at = FIELDS * row;
      if (rows[at + LOOKUPS] > 0) {
        listener.onLookups({
          route,
          count: rows[at + LOOKUPS],
          bytes: rows[at + LOOKUP_BYTES],
          squares: rows[at + LOOKUP_SQUARES],
          areFirst: true,
        });
      }
      if (rows[at + REQUESTS] > 0) {
        listener.onGroup({
          route,
          window,
          count: rows[at + REQUESTS],
          bytes: rows[at + BYTES],
          delay: rows[at + DELAY],
          firstTimeRequests: rows[at + FIRST_TIME_REQUESTS],
          single: undefined,
        });
      }
    });
    rows.fill(0, 0, FIELDS * routes.length);
    routes.length = 0;
    this.window = nextWindow;
  }

  private rowOf(route: Route): number {
    const { routes } = this;
    const { row = 0 } = route;
    return FIELDS * (row < routes.length && routes[row] === route ? row : this.addRow(route));
  }

  private addRow(route: Route): number {
    if (this.routes.length === MAX_ROUTES) this.flush(this.window);
    if (FIELDS * this.routes.length === this.rows.length) this.rows = grown(this.rows, 0);
    return (route.row = this.routes.push(route) - 1);
  }
}
