import type { Streams } from '../core/random.js';
import type { TimeZone } from '../core/time-zone.js';
import type { ReadContext } from '../formats/options.js';
import type { Network } from '../model/network.js';
import type { CodeInput, Extensions } from './extensions.js';
import type { Settings } from './schema/scenario.js';
import type { Scope } from './scope.js';
import type { Span } from './times.js';
import type { Traces } from './traces.js';

/** What the later steps of loading a scenario need, once the network and the traces are read. */
export interface LoadContext extends Traces {
  readonly scope: Scope;
  readonly settings: Settings;
  /** The draws that make the instance: sizes, rankings and layout. They follow the seed alone. */
  readonly streams: Streams;
  readonly extensions: Extensions;
  /** Collects the files of code that are loaded. */
  readonly code: CodeInput[];
  /** Storage that depends on the catalogue is right only in the instance's network. */
  readonly network: Network;
  readonly zone: TimeZone;
  readonly span: Span;
  readonly reading: ReadContext;
}
