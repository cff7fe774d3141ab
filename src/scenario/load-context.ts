import type { Streams } from '../core/random.js';
import type { ReadContext } from '../formats/options.js';
import type { MobilityTrace } from '../mobility/mobility-trace.js';
import type { Network } from '../model/network.js';
import type { RequestTrace } from '../workload/request-trace.js';
import type { CodeInput, Extensions } from './extensions.js';
import type { Settings } from './schema/scenario.js';
import type { Scope } from './scope.js';

/** What the later steps of loading a scenario need, once the network and the traces are read. */
export interface LoadContext {
  readonly scope: Scope;
  readonly settings: Settings;
  /** The draws that make the instance: sizes, rankings and layout. They follow the seed alone. */
  readonly streams: Streams;
  readonly extensions: Extensions;
  /** Storage that depends on the catalogue is right only in the instance's network. */
  /** Collects the files of code that are loaded. */
  readonly code: CodeInput[];
  readonly network: Network;
  readonly reading: ReadContext;
  readonly requestTrace?: RequestTrace;
  readonly mobilityTrace?: MobilityTrace;
}

/** Per cell, its weight as a home: what `users.homes` gives it, or else its default. */
export function homesOf(
  { scope, settings, network }: LoadContext,
  defaults: Float64Array,
): Float64Array {
  return scope.in('users', 'homes').weightsByCell(network, defaults, settings.users?.homes);
}
