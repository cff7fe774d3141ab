import type { Estimate } from '../core/statistics.js';
import type { Warning } from '../core/warnings.js';
import type { Heading } from './heading.js';

/** One point and policy. */
export interface SweepRow {
  /** Per parameter, an index into its values. */
  readonly point: readonly number[];
  readonly policy: string;
  readonly replications: number;
  /** A run's overall figures, or in a static sweep those of `solve`. */
  readonly figures: Readonly<Record<string, Estimate>>;
  /** In a static sweep, each node's figures too. */
  readonly nodes?: readonly {
    readonly id: string;
    readonly figures: Readonly<Record<string, Estimate>>;
  }[];
  readonly warnings: readonly Warning[];
}

export interface SweepParameter {
  /** A dotted path into the scenario. */
  readonly path: string;
  /** `text` is as written; `number` is in base units, where the value is a number or a quantity. */
  readonly values: readonly { readonly text: string; readonly number: number | null }[];
}

export interface SweepResults extends Heading<'jocad-sweep'> {
  /** Whether the points were simulated, or only solved in the static model. */
  readonly mode: 'simulated' | 'static';
  readonly parameters: readonly SweepParameter[];
  readonly rows: readonly SweepRow[];
  /** Units that failed; their points have no row for that policy. */
  readonly failures: readonly { readonly unit: string; readonly message: string }[];
}
