import type { PaperResults } from '../../study/paper/results.js';
import { csvTable, type CsvTables } from '../csv-tables.js';

export function paperTables({ claims, delays, hits }: PaperResults): CsvTables {
  return {
    'claims.csv': csvTable(
      claims.map(({ graph, topic, text, claimed, ceiling, paper, ours }) => ({
        graph,
        topic,
        text,
        least: claimed.least ?? null,
        most: claimed.most ?? null,
        ceiling,
        paperVerdict: paper.verdict,
        oursVerdict: ours.verdict,
        paper: paper.measured,
        ours: ours.measured,
      })),
    ),
    'delays.csv': csvTable(
      delays.map(({ experiment, graph, x, policy, meanDelay }) => ({
        experiment,
        graph,
        x,
        policy,
        meanDelay,
      })),
    ),
    'hits.csv': csvTable(
      hits.map((point) => ({
        experiment: point.experiment,
        graph: point.graph,
        x: point.x,
        policy: point.policy,
        localHitRate: point.localHitRate,
        globalHitRate: point.globalHitRate,
        hitRate: point.hitRate,
        formulaHitRate: point.formulaHitRate,
      })),
    ),
  };
}
