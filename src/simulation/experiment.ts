import type { TimeZone } from '../core/time-zone.js';
import type { Cache, Future, OnEvict } from '../eviction/cache.js';
import type { Catalogue } from '../model/catalogue.js';
import type { DeliveryRule } from '../model/sources.js';
import type { Demand } from '../model/demand.js';
import type { Network } from '../model/network.js';
import type { Placement } from '../model/placement.js';
import type { Association } from '../model/zones.js';
import type { Solver } from '../placement/problem.js';
import type { Copies } from '../routing/copies.js';
import type { StrategyName } from '../routing/strategies.js';
import type { StrategyFactory } from '../routing/strategy.js';
import type { TransferMode } from '../transfer/modes.js';
import type { Mobility } from './activity/activity.js';
import type { ReplayedWorkload, SyntheticWorkload } from './activity/workloads.js';
import type { EstimatorName, EstimatorOptions } from './epochs/estimators.js';
import type { ReserveSetting } from './reserve/split.js';
import type { RunContext } from './run-context.js';

/** What the static model needs. It depends on the seed, and is the same in every replication. */
export interface Instance {
  readonly network: Network;
  readonly catalogue: Catalogue;
  /** The first so many contents are known from the start; a trace reveals the others. */
  readonly listedContents: number;
  /** So many after those are in the catalogue in advance, but unknown until they are requested. */
  readonly upcomingContents: number;
  /**
   * What placement starts from: by cell, or by the zones of an association. Computed on demand,
   * because it can be large.
   */
  readonly demand: (zones?: Association) => Demand | undefined;
  /** Whether `demand` gives one that is not all 0. */
  readonly hasDemand: boolean;
  /** Requests per second in the busy hour, where the workload tells. */
  readonly requestRate: () => number | undefined;
}

/** Everything about a run but its policy. Times are seconds on the scenario's clock. */
export interface Experiment extends Instance {
  readonly seed: number;
  readonly start: number;
  /** No request is made after this. */
  readonly end: number;
  /** Where `duration` is over; a replay's requests may end sooner. Infinity without one. */
  readonly horizon: number;
  readonly zone: TimeZone;
  /** Seconds from `start` during which nothing is measured. */
  readonly warmup: number;
  /** The length of a window of the time series. */
  readonly window: number;
  readonly workload: SyntheticWorkload | ReplayedWorkload;
  readonly mobility?: Mobility;
  /** Keeps each user in its first cell and changes nothing else, to show what mobility does. */
  readonly pinsUsers?: boolean;
  /** Whether users' positions matter: for rings, association, or the count of those out of range. */
  readonly hasRadio: boolean;
  readonly handover: HandoverRule;
  readonly handoverDelay: number;
  readonly transfers: TransferMode;
  readonly outages: readonly Outage[];
}

/**
 * What a handover does to a transfer: cut it and keep what has arrived, cut it and start over, or let
 * it run. An outage cuts it under every rule. No cache is offered the remainder of a content.
 */
export const handoverRules = ['resume', 'restart', 'finish'] as const;
type HandoverRule = (typeof handoverRules)[number];

export interface Outage {
  readonly from: number;
  readonly to: number;
  /** The node that is down, if one is. */
  readonly node?: number;
  /** Every channel that is closed. */
  readonly channels: readonly number[];
  readonly losesCache: boolean;
}

export interface EpochSchedule {
  readonly every: number;
  /** The time of day of the first epoch; one period after the start if absent. */
  readonly at?: number;
  /** Whether the scenario has none, and this stands in. */
  readonly isDefault?: boolean;
}

/** How a placement policy learns demand and carries out what it decides. */
export interface EpochOptions extends EstimatorOptions {
  readonly estimator: EstimatorName;
  /** The number of requests at which a cell's own counts and the network's weigh the same. */
  readonly shrink: number;
  readonly fill: 'transfer' | 'instant';
  /** Bytes per epoch, over all nodes. */
  readonly fillBudget: number;
  readonly reserve: ReserveSetting;
  /** Whether it starts from a placement for the instance's demand, where there is one. */
  readonly initial: 'expected' | 'empty';
}

interface Named {
  readonly name: string;
  /** The algorithm's name. */
  readonly policy: string;
  /** The most links on the path of a holder that is near; maybe Infinity. */
  readonly hops: number;
  readonly association: Association;
}

export interface FixedPolicy extends Named {
  readonly kind: 'fixed';
  readonly delivery: DeliveryRule;
  readonly placement: Placement;
}

export interface PlacementPolicy extends Named, EpochOptions {
  readonly kind: 'placement';
  readonly delivery: DeliveryRule;
  /** Called once for each run. */
  readonly createSolver: (context: RunContext) => Solver | Promise<Solver>;
  /** Whether its solvers all give the same for the same problem, and remember nothing. */
  readonly isStateless: boolean;
  /** Whether it is also asked after a period without requests, with an empty demand. */
  readonly placesAtEveryEpoch?: boolean;
  /** A user's estimator, which takes the place of `estimator: window`. */
  readonly createEstimate?: (context: RunContext) => Promise<(counted: Demand) => Demand>;
  /** Absent if it keeps its starting placement. */
  readonly epochs?: EpochSchedule;
}

export type NodeCacheFactory = (storage: number, onEvict: OnEvict, node: number) => Cache;

export interface ReactivePolicy extends Named {
  readonly kind: 'reactive';
  /** With `createStrategy`, the user's file that it comes from. */
  readonly delivery: StrategyName | `${string}.${'js' | 'mjs' | 'py'}`;
  readonly createStrategy?: (context: RunContext) => Promise<StrategyFactory>;
  /** Called once for each run. */
  readonly createCaches: (
    context: RunContext,
    futureOf: (node: number) => Future,
  ) => NodeCacheFactory | Promise<NodeCacheFactory>;
  /** Why it refuses a content that fits the storage, if it goes by size. */
  readonly declines?: string;
  readonly seesFuture?: boolean;
  readonly admit: 'on-arrival' | 'on-request';
  readonly copies: Copies;
}

export type Policy = FixedPolicy | PlacementPolicy | ReactivePolicy;
