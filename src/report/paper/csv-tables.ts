import type { Estimate } from '../../core/statistics.js';
import { csvLine } from '../../formats/output.js';
import type { PaperResults } from '../../study/paper/results.js';
import type { CsvTables } from '../csv-tables.js';

export function paperTables({ claims, delays, hits }: PaperResults): CsvTables {
  const flatClaims = claims.map(({ claimed: { least = null, most = null }, ...claim }) => ({
    ...{ ...claim, least, most },
    ...{ paper: claim.paper.measured, paperVerdict: claim.paper.verdict },
    ...{ ours: claim.ours.measured, oursVerdict: claim.ours.verdict },
  }));
  return {
    'claims.csv': lines(
      flatClaims,
      ['graph', 'topic', 'text', 'least', 'most', 'ceiling', 'paperVerdict', 'oursVerdict'],
      ['paper', 'ours'],
    ),
    'delays.csv': lines(delays, ['experiment', 'graph', 'x', 'policy'], ['meanDelay']),
    'hits.csv': lines(
      hits,
      ['experiment', 'graph', 'x', 'policy'],
      ['localHitRate', 'globalHitRate', 'hitRate', 'formulaHitRate'],
    ),
  };
}

function lines<Plain extends string, Estimated extends string>(
  rows: readonly NoInfer<Record<Plain, string | number | null> & Record<Estimated, Estimate>>[],
  plain: readonly Plain[],
  estimated: readonly Estimated[],
): string[] {
  return [
    [...plain, ...estimated.flatMap((name) => [name, `${name}Ci95`])],
    ...rows.map((row) => [
      ...plain.map((name) => row[name]),
      ...estimated.flatMap((name) => [row[name].mean, row[name].ci95]),
    ]),
  ].map(csvLine);
}
