import type { CacheFactory } from '../eviction/cache.js';
import type { MobilityModel } from '../mobility/itinerary.js';
import type { Solver } from '../placement/problem.js';
import type { UserCode } from '../plugins/user-code.js';
import type { RequestFormat } from '../formats/requests/rows.js';
import type { KeyPath } from './document.js';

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
  /** Policies that are used like files of code, as an environment's agent is. */
  readonly code?: Readonly<Record<string, UserCode>>;
}

/** A key's file of code. */
export interface CodeInput {
  readonly at: KeyPath;
  /** The file and the local modules that it has imported so far, as the scenario's paths are. */
  files(): string[];
}

/** Looks a user's text up in a table, without finding what every object inherits. */
export function entryOf<T>(
  table: Readonly<Record<string, T>> | undefined,
  name: string,
): T | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}
