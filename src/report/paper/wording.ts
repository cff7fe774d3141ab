/* The wording of the claims, which the terminal and the page share. */
import type { Estimate } from '../../core/statistics.js';
import { counted } from '../../core/units.js';
import type { CheckedClaim, Finding } from '../../study/paper/results.js';
import { VERDICTS, type Verdict } from '../../study/paper/setup.js';
import { MISSING } from '../measures.js';

const SYMBOLS = { share: '%', factor: '×', count: '' };

export const CLAIM_HEADINGS = ['Claim', 'Paper', 'Its algorithms', 'Ours', 'Verdict'] as const;

export const VERDICT_RULE =
  "A claim holds if our mean meets the paper's figure, and nearly holds if it misses by at most a " +
  'tenth of that figure. It is impossible if it would fail even with every request a local hit. ' +
  "A question mark says that the paper's figure lies inside our interval. " +
  'A trend counts as a change of at least 0, and best and worst are over all points of the charts.';

/** Like `≥ 35%` or `4 to 7`. */
export function claimedText({ claimed: { least, most }, unit }: CheckedClaim): string {
  const [from, to] = [least, most].map(
    (end) =>
      end !== undefined && `${unit === 'share' ? Math.round(100 * end) : end}${SYMBOLS[unit]}`,
  );
  return from && to ? `${from} to ${to}` : from ? `≥ ${from}` : `≤ ${to}`;
}

/** Like `23.5%` and `± 0.2`; the interval is empty for one seed. */
export function measuredText(
  { unit }: CheckedClaim,
  { mean, ci95 }: Estimate,
): [mean: string, interval: string] {
  const factor = unit === 'share' ? 100 : 1;
  // A verdict can turn on the sign of a small share.
  const decimals = unit === 'share' && Math.abs(mean ?? 0) < 0.01 ? 2 : 1;
  const digits = (value: number): string =>
    Number((factor * value).toFixed(decimals))
      .toFixed(decimals)
      .replace('-', '−');
  return [
    mean === null ? MISSING : `${digits(mean)}${SYMBOLS[unit]}`,
    ci95 === null ? '' : `± ${digits(ci95)}`,
  ];
}

/** For the paper's own algorithms, and then for ours if that differs. */
export function verdictTexts({ claimed, paper, ours }: CheckedClaim): [string, string?] {
  const textOf = ({ verdict, measured: { mean, ci95 } }: Finding): string => {
    const isInside = (end?: number): boolean =>
      Math.abs((mean ?? NaN) - (end ?? NaN)) < (ci95 ?? 0);
    const isOpen = verdict !== 'impossible' && [claimed.least, claimed.most].some(isInside);
    return isOpen ? `${verdict}?` : verdict;
  };
  const [first, second] = [paper, ours].map(textOf);
  return first === second ? [first] : [first, `ours: ${second}`];
}

const VERDICT_WORDS: Record<Verdict, readonly [one: string, many: string]> = {
  holds: ['holds', 'hold'],
  nearly: ['nearly holds', 'nearly hold'],
  fails: ['fails', 'fail'],
  impossible: ['is impossible', 'are impossible'],
};

/** Like `20 hold, 1 nearly holds and 3 fail`, with the paper's own algorithms. */
export function verdictCountsText(claims: readonly CheckedClaim[]): string {
  const parts = VERDICTS.flatMap((verdict) => {
    const { length } = claims.filter(({ paper }) => paper.verdict === verdict);
    return length > 0 ? counted(length, ...VERDICT_WORDS[verdict]) : [];
  });
  return new Intl.ListFormat('en-GB').format(parts);
}

export function seedsText(seeds: number): string {
  return seeds > 1
    ? `Means over ${seeds} seeds, with 95% confidence intervals.`
    : 'One seed, so there are no confidence intervals.';
}
