import type { Ids } from '../../core/ids.js';
import type { Popularity } from '../../workload/popularity.js';
import type { Population } from '../../workload/population.js';
import type { RequestTrace } from '../../workload/request-trace.js';
import type { ShotNoiseOptions } from '../../workload/shot-noise.js';

export interface ReplayedWorkload {
  readonly kind: 'replayed';
  readonly trace: RequestTrace;
  /** Per content of the trace, its place in the catalogue; absent where they are the same. */
  readonly contentOf?: Int32Array;
  /** Per cell, its weight in the seeded assignment of those whose cell nothing tells. */
  readonly homes: Float64Array;
  /** Who makes the requests: the trace's users, or others to share an anonymous trace among. */
  readonly users: Ids;
  /** How `users` are paired with a mobility trace's. */
  readonly match: 'id' | 'seeded';
}

export interface SyntheticWorkload {
  readonly kind: 'synthetic';
  /** Absent where a mobility trace brings the users, or where requests are anonymous. */
  readonly population?: Population;
  /** Per cell, its weight as a home, or as the place of an anonymous request. */
  readonly homes: Float64Array;
  /** Requests per second, averaged over a day: of each user if `isPerUser`, else of all. */
  readonly rate: number;
  readonly isPerUser: boolean;
  readonly profile: readonly number[];
  readonly popularity: Popularity;
  /** Whether a user requests by its home's popularity, and not by that of the cell it is in. */
  readonly usesHomePopularity: boolean;
  /** `popularity` ranges over the catalogue's first so many contents. */
  readonly lastingContents: number;
  /** How often each content trades ranks, per second. */
  readonly driftRate: number;
  readonly newContents?: ShotNoiseOptions;
  readonly flashCrowds: readonly FlashCrowd[];
}

/** Extra requests for one content. */
export interface FlashCrowd {
  readonly from: number;
  readonly to: number;
  readonly content: number;
  /** Requests per second. */
  readonly rate: number;
  /** If given, the requests are anonymous and all in this cell. */
  readonly cell?: number;
}
