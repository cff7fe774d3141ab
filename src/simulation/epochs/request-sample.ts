import { scramble } from '../../core/integers.js';
import type { RequestRecord } from '../activity/activity.js';

const MAX_REQUESTS = 4096;

interface SampledRequest {
  readonly place: number;
  readonly home: number;
  readonly content: number;
  readonly hash: number;
}

/** An even sample of a period's requests, of bounded size. It is thinned by half whenever it is full. */
export class RequestSample {
  requests: SampledRequest[] = [];
  /** How many requests each stands for: a power of 2. */
  weight = 1;
  private offered = 0;

  add({ cell, home, content }: RequestRecord): void {
    // Unlike every n-th request, a hash cannot fall in step with a pattern in the trace.
    const hash = scramble(this.offered++) >>> 0;
    if (hash % this.weight !== 0) return;
    if (this.requests.push({ place: cell, home, content, hash }) <= MAX_REQUESTS) return;
    this.weight *= 2;
    this.requests = this.requests.filter(({ hash }) => hash % this.weight === 0);
  }
}
