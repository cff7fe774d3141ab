import type { Delivery } from '../model/delivery.js';
import type { TailSaving } from '../model/demand-tail.js';
import type { Demand } from '../model/demand.js';
import type { Network } from '../model/network.js';
import type { Placement } from '../model/placement.js';

/** What a placement policy decides on. Nodes and contents are indexes from 0. */
export interface Problem {
  readonly network: Network;
  readonly delivery: Delivery;
  /** Whole bytes per known content, at least 1. */
  readonly sizes: Float64Array;
  /** False for a content within `sizes` that has yet to appear. It has no demand. */
  readonly isKnown?: (content: number) => boolean;
  readonly demand: Demand;
  /** What the nodes hold now; absent before the first placement. */
  readonly current?: Placement;
  /** Requests per second in the busy hour, over all cells, where the workload tells. */
  readonly requestRate?: number;
}

export interface Solution {
  /** Must fit each node's storage. */
  readonly placement: Placement;
  /** Proven: no placement has a lower mean delay in the static model under this delivery rule. */
  readonly lowerBound?: number;
  /** Tightens the bound for a demand's tail. */
  readonly tailSaving?: TailSaving;
  /** Counts of the solver's work, such as rounds or messages; never times. */
  readonly work?: Readonly<Record<string, number>>;
}

export type Solver = (problem: Problem) => Solution | Promise<Solution>;

/** Settings that a scenario may give to a policy. Each policy reads some of them. */
export interface SolverOptions {
  /** Stop once the proven relative gap is at most this. */
  readonly gap?: number;
  /** Multiplies the default amount of work. */
  readonly effort?: number;
  /** Wall-clock seconds. The only setting that can make results differ between runs. */
  readonly timeLimit?: number;
  /** The most rounds of a protocol. */
  readonly maxRounds?: number;
  /** Algorithm 1's integrality threshold. */
  readonly tau?: number;
  /** Algorithm 1's optimality tolerance, in seconds of mean delay. */
  readonly eta?: number;
  /** The most branch-and-bound nodes. */
  readonly nodeBudget?: number;
  /** Requests per second over all cells; overrides the problem's `requestRate`. */
  readonly rate?: number;
  /** Not a setting: 32 seeded bits that are drawn once for each run. */
  readonly salt?: number;
}
