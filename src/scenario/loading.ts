import type { Streams } from '../core/random.js';
import type { ReadContext } from '../formats/options.js';
import type { MobilityTrace } from '../mobility/mobility-trace.js';
import type { Network } from '../model/network.js';
import type { RequestTrace } from '../workload/request-trace.js';
import type { Extensions } from './extensions.js';
import type { Settings } from './schema/scenario.js';
import type { Scope } from './scope.js';

/** What every step of loading a scenario has at hand once the network and the traces are read. */
export interface Loading {
  readonly scope: Scope;
  readonly settings: Settings;
  /** The draws that make the instance: sizes, rankings and layout. They follow the seed alone. */
  readonly streams: Streams;
  readonly extensions: Extensions;
  readonly network: Network;
  readonly context: ReadContext;
  readonly requestTrace?: RequestTrace;
  readonly mobilityTrace?: MobilityTrace;
}
