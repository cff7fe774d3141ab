import * as z from 'zod';
import { estimate, fields, figure, heading, list, number, text } from '../result-schema.js';
import { solveSchema } from '../solve-results.js';
import { GRAPHS, VARIABLES, VERDICTS } from './setup.js';

const graph = z.enum(GRAPHS);

/** The range in which a claim puts a quantity. */
const claimed = fields({ least: number.optional(), most: number.optional() });

const finding = fields({ measured: estimate, verdict: z.enum(VERDICTS) });

const claim = fields({
  /** The part of the paper that makes it. */
  topic: text,
  /** Names the quantity. */
  text,
  unit: z.enum(['share', 'factor', 'count']),
  claimed,
  graph,
  /** What would be measured if every request were a local hit; null where that says nothing. */
  ceiling: figure,
  /** With the paper's own algorithms. */
  paper: finding,
  ours: finding,
});

/** A baseline's way down to the delay of `centralized`. Gains are shares of the baseline's delay. */
const gainSplit = fields({
  graph,
  baseline: text,
  baselineDelay: estimate,
  /** Of the same placement under `neighbour-first`. */
  sharingDelay: estimate,
  centralizedDelay: estimate,
  fromSharing: estimate,
  fromPlacement: estimate,
});

/** One policy at one point of a curve. */
const curvePoint = {
  /** In bytes, contents or nodes. */
  x: number,
  policy: text,
};

const delayPoint = fields({
  /** `optimum` varies the storage of the small problem. */
  experiment: z.enum([...VARIABLES, 'optimum']),
  graph,
  ...curvePoint,
  meanDelay: estimate,
  nodes: list(fields({ id: text, meanDelay: estimate })),
});

/** For requests that are drawn uniformly. */
const hitPoint = fields({
  experiment: z.enum(VARIABLES),
  graph,
  ...curvePoint,
  localHitRate: estimate,
  globalHitRate: estimate,
  hitRate: estimate,
  /** The paper's h_tot for a baseline, and its h*_tot for a solution. It can pass 1. */
  formulaHitRate: estimate,
});

export const paperSchema = fields({
  format: z.literal('jocad-paper'),
  version: heading.version,
  jocad: heading.jocad,
  /** Every estimate is over the instances of the seeds from 1 up to this. */
  seeds: number,
  claims: list(claim),
  gains: list(gainSplit),
  /** Of the first seed. */
  caseStudy: solveSchema,
  delays: list(delayPoint),
  hits: list(hitPoint),
});

export type PaperResults = z.output<typeof paperSchema>;
export type Claimed = z.output<typeof claimed>;
export type Finding = z.output<typeof finding>;
export type CheckedClaim = z.output<typeof claim>;
export type GainSplit = z.output<typeof gainSplit>;
export type DelayPoint = z.output<typeof delayPoint>;
export type HitPoint = z.output<typeof hitPoint>;
export type CurvePoint = Pick<DelayPoint, keyof typeof curvePoint>;
