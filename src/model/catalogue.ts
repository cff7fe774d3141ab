import type { Ids } from '../core/ids.js';

/** The contents that users can ask for. */
export interface Catalogue {
  readonly ids: Ids;
  /** Whole bytes, at least 1; the paper's c_i. */
  readonly sizes: Float64Array;
}
