import type { Estimate } from '../../core/statistics.js';
import type { Heading } from '../heading.js';
import type { SolveResults } from '../solve.js';

/** How the edge nodes are linked, which the paper does not say. The first is the main case. */
export const GRAPHS = ['mesh', 'ring'] as const;
export type Graph = (typeof GRAPHS)[number];

export const BASELINES = ['greedy', 'most-foa', 'locally-optimal', 'guaranteed-greedy'] as const;
export type Baseline = (typeof BASELINES)[number];

/** The policies that stand for the paper's two solutions. */
export const SOLUTIONS = {
  paper: { distributed: 'paper-distributed', centralized: 'paper-centralized' },
  ours: { distributed: 'distributed', centralized: 'centralized' },
} as const;
export type Solutions = (typeof SOLUTIONS)[keyof typeof SOLUTIONS];

/** What the paper varies, one at a time. */
export const VARIABLES = ['storage', 'contents', 'nodes'] as const;
export type Variable = (typeof VARIABLES)[number];

export const VERDICTS = ['holds', 'nearly', 'fails', 'impossible'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** The range in which a claim puts a quantity. */
export interface Claimed {
  readonly least?: number;
  readonly most?: number;
}

export interface Finding {
  readonly measured: Estimate;
  readonly verdict: Verdict;
}

export interface CheckedClaim {
  /** The part of the paper that makes it. */
  readonly topic: string;
  /** Names the quantity. */
  readonly text: string;
  readonly unit: 'share' | 'factor' | 'count';
  readonly claimed: Claimed;
  readonly graph: Graph;
  /** What would be measured if every request were a local hit; null where that says nothing. */
  readonly ceiling: number | null;
  /** With the paper's own algorithms. */
  readonly paper: Finding;
  readonly ours: Finding;
}

/** A baseline's way down to the delay of `centralized`. Gains are shares of the baseline's delay. */
export interface GainSplit {
  readonly graph: Graph;
  readonly baseline: string;
  readonly baselineDelay: Estimate;
  /** Of the same placement under `neighbour-first`. */
  readonly sharingDelay: Estimate;
  readonly centralizedDelay: Estimate;
  readonly fromSharing: Estimate;
  readonly fromPlacement: Estimate;
}

/** One policy at one point of a curve. */
export interface CurvePoint {
  /** In bytes, contents or nodes. */
  readonly x: number;
  readonly policy: string;
}

export interface DelayPoint extends CurvePoint {
  /** `optimum` varies the storage of the small problem. */
  readonly experiment: Variable | 'optimum';
  readonly graph: Graph;
  readonly meanDelay: Estimate;
  readonly nodes: readonly { readonly id: string; readonly meanDelay: Estimate }[];
}

/** For requests that are drawn uniformly. */
export interface HitPoint extends CurvePoint {
  readonly experiment: Variable;
  readonly graph: Graph;
  readonly localHitRate: Estimate;
  readonly globalHitRate: Estimate;
  readonly hitRate: Estimate;
  /** The paper's h_tot for a baseline, and its h*_tot for a solution. It can pass 1. */
  readonly formulaHitRate: Estimate;
}

/** Every estimate is over the instances of the seeds from 1 to `seeds`. */
export interface PaperResults extends Pick<Heading<'jocad-paper'>, 'format' | 'version' | 'jocad'> {
  readonly seeds: number;
  readonly claims: readonly CheckedClaim[];
  readonly gains: readonly GainSplit[];
  /** Of the first seed. */
  readonly caseStudy: SolveResults;
  readonly delays: readonly DelayPoint[];
  readonly hits: readonly HitPoint[];
}
