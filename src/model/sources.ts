/* Who may serve a cell, and in which order. The simulation, the solvers and both delay models ask
 * here, so they cannot drift apart. */
import { range } from '../core/arrays.js';
import { NONE } from '../core/ids.js';
import { ORIGIN } from './network.js';
import type { Candidate } from './path-finder.js';
import type { Holders } from './placement.js';
import type { Router } from './router.js';

/** A tier that is never asked. */
const NEVER = 2 ** 31 - 1;

/**
 * Per delivery rule, the tier of a near node, of one on the origin's path, and of the origin. A
 * lower tier always wins, and speed decides within one. The cell's own node has tier 0.
 */
const TIERS = {
  'neighbour-first': { near: 1, upstream: 2, origin: 3 },
  vertical: { near: NEVER, upstream: 1, origin: 2 },
  fastest: { near: 1, upstream: 1, origin: 1 },
};

export type DeliveryRule = keyof typeof TIERS;
export const deliveryRules = Object.keys(TIERS) as DeliveryRule[];

export interface Source extends Candidate {
  readonly tier: number;
}

/**
 * The sources in the order that breaks ties: the cell's node, others ascending, and the origin.
 * @param hops The most links on the path of a node that is near.
 */
export function sourcesOf(
  router: Router,
  cell: number,
  rule: DeliveryRule,
  hops: number,
): Source[] {
  if (!router.route(cell, cell)) return [];
  const tiers = TIERS[rule];
  const routed = (source: number, tier: number): Source[] => {
    const fetch = router.route(source, cell)?.fetch;
    if (!fetch) return [];
    return [{ source, latency: fetch.latency, secondsPerByte: fetch.secondsPerByte, tier }];
  };
  const others = new Map<number, Source>();
  // In a star the solvers' nodes talk to their neighbours under every rule.
  const isAsked = tiers.near !== NEVER || router.network.hub !== undefined;
  for (const { source, latency, secondsPerByte } of isAsked ? router.paths.near(cell, hops) : [])
    others.set(source, { source, latency, secondsPerByte, tier: tiers.near });
  for (const source of router.paths.upstream(cell).flatMap((n) => routed(n, tiers.upstream))) {
    if (source.tier < (others.get(source.source)?.tier ?? NEVER)) others.set(source.source, source);
  }
  return [
    ...routed(cell, 0),
    ...[...others.values()].sort((a, b) => a.source - b.source),
    ...routed(ORIGIN, tiers.origin),
  ];
}

/** Times this close are a tie: 1/20 + 1/20 and 1/10 must not differ by rounding. */
const TIE = 1 - 1e-12;

/** The sizes for which an order of preference is worked out in advance. */
const MIN_BYTES = 1;
const MAX_BYTES = 1e12;

export const isUsualSize = (bytes: number): boolean => bytes >= MIN_BYTES && bytes <= MAX_BYTES;

/** The order of preference among some sources. It answers with indexes into their list. */
export class SourceRanking {
  readonly sources: Int32Array;
  /** What `ranked` gives for all usual sizes, where that is one and the same order. */
  readonly fixedOrder?: readonly number[];
  private readonly tiers: Int32Array;
  private readonly latencies: Float64Array;
  private readonly secondsPerByte: Float64Array;

  constructor(sources: readonly Source[]) {
    this.sources = Int32Array.from(sources, ({ source }) => source);
    this.tiers = Int32Array.from(sources, ({ tier }) => tier);
    this.latencies = Float64Array.from(sources, ({ latency }) => latency);
    this.secondsPerByte = Float64Array.from(sources, ({ secondsPerByte }) => secondsPerByte);
    // Times are linear in size, so an order that holds at both extremes holds throughout.
    const [small, large] = [this.sorted(MIN_BYTES), this.sorted(MAX_BYTES)];
    const isFixed = small.every((index, rank) => index === large[rank]);
    this.fixedOrder = isFixed ? this.upToOrigin(small) : undefined;
  }

  /** Best first, and ending with the origin, which holds everything. */
  ranked(bytes: number): readonly number[] {
    return this.knownOrder(bytes) ?? this.upToOrigin(this.sorted(bytes));
  }

  /** The first of `ranked` that holds the content; NONE only where outages leave none. */
  select(content: number, bytes: number, holders: Holders): number {
    const { sources, tiers } = this;
    const order = this.knownOrder(bytes);
    if (order) {
      for (let rank = 0; rank < order.length; rank++) {
        const source = sources[order[rank]];
        if (source === ORIGIN || holders.holds(source, content)) return order[rank];
      }
      return NONE;
    }
    let best = NONE;
    for (let index = 0; index < sources.length; index++) {
      if (tiers[index] === NEVER) continue;
      if (sources[index] !== ORIGIN && !holders.holds(sources[index], content)) continue;
      if (best === NONE || this.prefers(index, best, bytes)) best = index;
    }
    return best;
  }

  private knownOrder(bytes: number): readonly number[] | undefined {
    return isUsualSize(bytes) ? this.fixedOrder : undefined;
  }

  /** Whether `a` is strictly better than `b`. */
  private prefers(a: number, b: number, bytes: number): boolean {
    const { tiers, latencies, secondsPerByte } = this;
    if (tiers[a] !== tiers[b]) return tiers[a] < tiers[b];
    const time = latencies[a] + bytes * secondsPerByte[a];
    return time < TIE * (latencies[b] + bytes * secondsPerByte[b]);
  }

  private sorted(bytes: number): number[] {
    return range(this.sources.length)
      .filter((index) => this.tiers[index] !== NEVER)
      .sort((a, b) => +this.prefers(b, a, bytes) - +this.prefers(a, b, bytes));
  }

  private upToOrigin(order: readonly number[]): readonly number[] {
    const origin = order.findIndex((index) => this.sources[index] === ORIGIN);
    return origin < 0 ? order : order.slice(0, origin + 1);
  }
}
