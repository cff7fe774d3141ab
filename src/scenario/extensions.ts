import type { CacheFactory } from '../eviction/cache.js';
import type { MobilityModel } from '../mobility/itinerary.js';
import type { Solver } from '../placement/problem.js';
import type { RequestFormat } from '../formats/requests/rows.js';

/** A library user's own parts, by the names under which a scenario uses them. */
export interface Extensions {
  /** Placement policies, for `policies`. */
  readonly solvers?: Readonly<Record<string, Solver>>;
  /** Reactive policies, for `policies`. */
  readonly caches?: Readonly<Record<string, CacheFactory>>;
  /** For `mobility.model`. */
  readonly mobilityModels?: Readonly<Record<string, MobilityModel>>;
  /** For `requests.format`. */
  readonly requestFormats?: Readonly<Record<string, RequestFormat>>;
}

/** Looks a user's text up in a table, without finding what every object inherits. */
export function entryOf<T>(
  table: Readonly<Record<string, T>> | undefined,
  name: string,
): T | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}
