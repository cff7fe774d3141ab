import { InputError } from '../../core/errors.js';
import { NONE } from '../../core/ids.js';
import { formatFixed } from '../../core/units.js';
import type { RequestRecord } from '../activity/activity.js';
import { Request } from './request.js';

/** Each takes about 500 bytes, so Node's usual heap holds these. */
export const MAX_OPEN_REQUESTS = 5e6;

/** The requests under way, which can be found by their user. */
export class OpenRequests {
  count = 0;
  private readonly pool: Request[] = [];
  /** The closed ones, from index `count` on. */
  private readonly free: Request[] = [];
  /**
   * Lists of requests by the low bits of their mover, newest first. A list for every user would
   * cost each request a miss in the processor's cache.
   */
  private buckets = emptyBuckets(64);

  open(record: RequestRecord, now: number): Request {
    if (this.count === this.pool.length) this.grow();
    const request = this.free[this.count++];
    request.begin(record, now);
    request.isOpen = true;
    if (request.mover !== NONE) this.link(request);
    return request;
  }

  /** The next request will use its object. */
  close(request: Request): void {
    request.isOpen = false;
    this.free[--this.count] = request;
    if (request.mover === NONE) return;
    const { newer, older } = request;
    if (older) older.newer = newer;
    if (newer) newer.older = older;
    else this.buckets[request.mover & (this.buckets.length - 1)] = older;
  }

  byId(id: number): Request {
    return this.pool[id];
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
    return this.pool.filter(({ isOpen }) => isOpen).sort((a, b) => a.madeAt - b.madeAt);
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
    this.free.push((this.pool[this.pool.length] = new Request(this.pool.length)));
  }
}

function emptyBuckets(count: number): (Request | undefined)[] {
  return Array.from({ length: count }, () => undefined);
}
