/*
 * What users' code is given. These views are narrow, so that our own types can change behind them.
 * Nodes, their cells and contents are indexes from 0, sizes are bytes, and times are seconds.
 */

export interface PolicyContext<Options = Record<string, unknown>> {
  readonly nodes: readonly {
    readonly id: string;
    readonly storage: number;
    /** The nodes that it is linked to. */
    readonly neighbours: readonly number[];
  }[];
  /** Every content's index is below this. */
  readonly contentCount: number;
  readonly options: Options;
  /** From 0. */
  readonly replication: number;
  /** For a generator of your own: a 32-bit number made of the scenario's seed and the replication. */
  readonly seed: number;
  /** Seeded, and uniform on [0, 1). */
  readonly random: () => number;
  readonly contentId: (content: number) => string;
}

export type DemandRow = readonly [cell: number, content: number, weight: number];

/** A node that can serve a request, with its delay on idle links. The origin is node -1. */
export interface Source {
  readonly node: number;
  readonly delay: number;
}

/** Of the requests that have completed since the call before, in the warm-up or not. */
export interface IntervalFigures {
  readonly requests: number;
  /** Null without requests. */
  readonly meanDelay: number | null;
  readonly hitRate: number | null;
  /** For requests and fills. */
  readonly totalBackhaulBytes: number;
  /** How many of them each node served of each content. */
  readonly hits: readonly (readonly [node: number, content: number, count: number])[];
}

export interface PlaceProblem {
  readonly time: number;
  /** Of the contents that are known so far. */
  readonly sizes: readonly number[];
  /** By content and then by cell. Weights are on any scale. */
  readonly demand: readonly DemandRow[];
  /** Per node, what it holds now. */
  readonly current: readonly (readonly number[])[];
  readonly last: IntervalFigures;
  /** Who would serve the pair if it held the content, best first. */
  readonly sources: (cell: number, content: number) => Source[];
  /** In the static model, for this demand; 0 without one. */
  readonly meanDelay: (placement: readonly Iterable<number>[]) => number;
}

export interface HeldContent {
  readonly content: number;
  readonly size: number;
  /** Admission is the first use. */
  readonly uses: number;
  readonly lastUse: number;
}

export interface EvictOffer {
  readonly time: number;
  readonly node: number;
  readonly content: number;
  readonly size: number;
  readonly free: number;
  /** Least recently used first. */
  readonly held: readonly HeldContent[];
}

export type Policy =
  | {
      /** Gives, per node, the contents to hold. */
      place(
        problem: PlaceProblem,
      ): readonly Iterable<number>[] | Promise<readonly Iterable<number>[]>;
    }
  | {
      /** Gives the contents to drop, enough to make room. None declines the offer. */
      evict(offer: EvictOffer): Iterable<number> | null | undefined;
    };

/** The default export of a policy's module. It is called once for each run. */
export type PolicyFactory<Options = Record<string, unknown>> = (
  context: PolicyContext<Options>,
) => Policy | Promise<Policy>;

export type EstimatorFactory<Options = Record<string, unknown>> = (
  context: PolicyContext<Options>,
) => {
  /** Turns the requests since the epoch before into the demand to place for. */
  estimate(period: {
    readonly time: number;
    readonly counts: readonly DemandRow[];
  }): Iterable<DemandRow>;
};

export interface RouteLookup {
  readonly time: number;
  readonly cell: number;
  readonly content: number;
  /** What the user still lacks. */
  readonly size: number;
  /** The holders that can reach the cell, and the origin, fastest first. */
  readonly sources: readonly Source[];
}

export type RoutingFactory<Options = Record<string, unknown>> = (
  context: PolicyContext<Options>,
) => {
  /** Gives the `node` of one of the sources. */
  route(lookup: RouteLookup): number;
};
