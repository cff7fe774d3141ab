import type { Estimate } from '../../core/statistics.js';
import type { Warning } from '../../core/warnings.js';
import type { Heading } from '../heading.js';
import type { Effect } from './variant.js';

/** Three answers to "what is the mean delay?", in seconds, for the same requests. */
export interface Delays {
  /** The paper's model: every request finds its route idle. */
  readonly staticDelay: number | null;
  /** The model of `shared` links at the mean request rate; null without a steady state. */
  readonly queueingDelay: number | null;
  readonly simulatedDelay: Estimate;
}

/** How far the simulated delay lies above the static one, as a share of the static one. */
export function errorOf({ staticDelay, simulatedDelay }: Delays): number | null {
  return staticDelay && simulatedDelay.mean !== null ? simulatedDelay.mean / staticDelay - 1 : null;
}

/** The link with the highest offered load, as a share of its capacity. */
export interface Bottleneck {
  readonly link: string;
  readonly load: number;
}

export interface PolicyValidation extends Delays {
  readonly name: string;
  readonly nodes: readonly (Delays & { readonly id: string })[];
  readonly bottleneck: Bottleneck | null;
  /** The simulation with every effect switched off, as the paper assumes. */
  readonly idealDelay: Estimate;
  /** The run's effects, switched on one after another; the last gives `simulatedDelay`. */
  readonly effects: readonly {
    readonly effect: Effect;
    readonly delay: Estimate;
    /** From the step before, paired by replication. */
    readonly change: Estimate;
  }[];
  readonly warnings: readonly Warning[];
}

export interface LoadPoint {
  /** The request rate as a multiple of the scenario's. */
  readonly load: number;
  /** Requests per second. */
  readonly requestRate: number;
  readonly policies: readonly (Delays & {
    readonly name: string;
    /** How far the simulated delay lies above the static one, as a share of the static one. */
    readonly error: Estimate;
    readonly bottleneck: Bottleneck | null;
    /** Whether some link's queue grew, throughout or at the peak, so that delays are no steady figures. */
    readonly isOverloaded: boolean;
  })[];
  /** Pairs of policies that the simulation clearly ranks the other way round. */
  readonly reversals: readonly {
    readonly betterInModel: string;
    readonly betterInSimulation: string;
  }[];
}

/** The load at which the static model's error reaches a level, interpolated between points. */
export interface Crossing {
  /** `below` or `above` where it lies outside the loads tried; `load` is then the nearest tried. */
  readonly where: 'at' | 'below' | 'above';
  readonly load: number;
  readonly bottleneckLoad: number;
}

export interface LoadSweep {
  readonly points: readonly LoadPoint[];
  readonly limits: readonly {
    readonly name: string;
    readonly fivePercent: Crossing;
    readonly twentyFivePercent: Crossing;
  }[];
}

export interface ValidationResults extends Heading<'jocad-validation'> {
  readonly replications: number;
  readonly policies: readonly PolicyValidation[];
  readonly loadSweep?: LoadSweep;
}
