import { estimate } from '../../core/statistics.js';
import type { Measurements } from './measurements.js';
import type { CheckedClaim, Claimed, Finding } from './results.js';
import { SOLUTIONS, type Solutions, type Verdict } from './setup.js';
import { meanOf, type Sample } from './samples.js';

/** A statement of the paper, as a range for a quantity. A trend is a change of at least 0. */
export interface Claim {
  readonly text: string;
  /** A share if absent. */
  readonly unit?: CheckedClaim['unit'];
  readonly claimed: Claimed;
  readonly measure: (measurements: Measurements, solutions: Solutions) => Sample;
  /** The most that any placement and delivery rule could make of `measure`. */
  readonly ceiling?: (measurements: Measurements) => Sample;
}

export interface Topic {
  readonly title: string;
  readonly claims: readonly Claim[];
}

/** A miss by at most this share of the paper's figure is `nearly`. */
const NEARLY_TOLERANCE = 0.1;
const ROUNDING = 1e-9;

export function verdictOf(
  { least = -Infinity, most = Infinity }: Claimed,
  measured: number,
  ceiling: number | null,
): Verdict {
  const isWithin = (slack: number): boolean =>
    measured >= least * (1 - slack) - ROUNDING && measured <= most * (1 + slack) + ROUNDING;
  if (isWithin(0)) return 'holds';
  if (ceiling !== null && ceiling < least) return 'impossible';
  return isWithin(NEARLY_TOLERANCE) ? 'nearly' : 'fails';
}

export function checkClaims(topics: readonly Topic[], measurements: Measurements): CheckedClaim[] {
  return topics.flatMap(({ title, claims }) =>
    claims.map((claim) => {
      const { text, unit = 'share', claimed } = claim;
      const ceiling = claim.ceiling ? meanOf(claim.ceiling(measurements)) : null;
      const findingWith = (solutions: Solutions): Finding => {
        const sample = claim.measure(measurements, solutions);
        return { measured: estimate(sample), verdict: verdictOf(claimed, meanOf(sample), ceiling) };
      };
      return {
        ...{ topic: title, text, unit, claimed, graph: measurements.graph, ceiling },
        paper: findingWith(SOLUTIONS.paper),
        ours: findingWith(SOLUTIONS.ours),
      };
    }),
  );
}
