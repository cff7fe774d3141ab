import type { WeightedChoice } from '../../core/distributions.js';
import type { Random } from '../../core/random.js';
import type { UserLocations } from '../../mobility/user-locations.js';
import type { ActivityListener } from './activity.js';
import type { SyntheticWorkload } from './workloads.js';

/** Requests that are prefetched at a time. */
const AHEAD = 64;

/**
 * Loads what the next synthetic requests will look up, which changes no result. A user's record, its
 * ranking and its content each miss the processor's cache, and in a short loop the misses overlap.
 */
export class RequestPrefetcher {
  private requests = 0;
  private readonly cells = new Int32Array(AHEAD);
  private readonly homes = new Int32Array(AHEAD);
  private readonly contents = new Int32Array(AHEAD);
  private readonly bytes = new Float64Array(AHEAD);

  /** @param locations Absent where requests are anonymous, and draw their cell from `homeChoice`. */
  constructor(
    private readonly workload: SyntheticWorkload,
    private readonly sizes: Float64Array,
    private readonly locations: UserLocations | undefined,
    private readonly homeChoice: WeightedChoice,
    private readonly listener: ActivityListener,
  ) {}

  /** Comes before each request draws from `random`. */
  onRequest(random: Random): void {
    if (this.requests++ % AHEAD === 0) this.prefetch(random);
  }

  private prefetch(random: Random): void {
    const { locations, homeChoice, cells, homes, contents, bytes, sizes } = this;
    const { popularity, usesHomePopularity } = this.workload;
    const draws = locations ? 3 : 4;
    const numbers = random.peek(draws * AHEAD);
    for (let request = 0, at = 0; request < AHEAD; request++, at += draws) {
      if (locations) {
        const user = locations.pick(numbers[at]);
        cells[request] = locations.cellOf(user);
        homes[request] = locations.homeOf(user);
      } else cells[request] = homes[request] = homeChoice.pick(numbers[at], numbers[at + 1]);
    }
    const rankedIn = usesHomePopularity ? homes : cells;
    for (let request = 0, at = draws - 2; request < AHEAD; request++, at += draws)
      contents[request] = popularity.pick(rankedIn[request], numbers[at], numbers[at + 1]);
    for (let request = 0; request < AHEAD; request++) bytes[request] = sizes[contents[request]];
    this.listener.prefetch?.(cells, contents);
  }
}
