import * as z from 'zod';
import type { DeliveryRule } from '../model/sources.js';
import {
  anyNumber,
  fields,
  figure,
  heading,
  list,
  networkOutline,
  number,
  openEnum,
  placement,
  reach,
  text,
  warnings,
} from './result-schema.js';

/** The static model's figures. */
const figures = {
  /** Seconds, and null where there is no demand. */
  meanDelay: figure,
  /** The paper's F(x): idle-route times, weighted by demand. */
  totalDelay: anyNumber,
  localHitRate: figure,
  globalHitRate: figure,
  hitRate: figure,
  /** The share of requested bytes that cross the backhaul. */
  backhaulShare: figure,
};

const policy = fields({
  name: text,
  policy: text,
  delivery: openEnum<DeliveryRule>(),
  ...figures,
  /** Proven, on `meanDelay` under this delivery rule; null where the policy proves none. */
  lowerBound: figure,
  /** How far `meanDelay` lies above the best bound of any policy with this rule, as a share of it. */
  gap: figure,
  distinctContents: number,
  /** The solver's own counts, such as rounds and messages. */
  work: z.record(text, number).readonly(),
  ...reach,
  nodes: list(
    fields({
      id: text,
      ...figures,
      contents: number,
      usedBytes: number,
      /** Seconds of the network's mean delay that one more gigabyte here would save. */
      savingPerGigabyte: figure.default(null),
    }),
  ),
  placement,
  warnings: warnings.default([]),
});

export const solveSchema = fields({
  format: z.literal('jocad-solve'),
  ...heading,
  policies: list(policy, 1),
  network: networkOutline,
}).refine(({ network, policies }) =>
  policies.every(
    ({ nodes, placement }) =>
      nodes.length === network.nodes.length && nodes.every(({ id }) => id in placement),
  ),
);

export type SolveResults = z.output<typeof solveSchema>;
export type SolvedPolicy = z.output<typeof policy>;
export type SolvedFigures = Pick<SolvedPolicy, keyof typeof figures>;
