import { range } from '../../core/arrays.js';
import { estimate, estimated, type Estimate } from '../../core/statistics.js';
import { distinctWarnings } from '../../core/warnings.js';
import { regretOf } from '../fairness.js';
import { firstReplications, precisionShortfall, wantedReplications } from '../precision.js';
import type { SweepResults, SweepRow } from '../sweep-results.js';
import type { Outcome } from '../threads/outcome.js';
import type { UnitResult } from '../threads/task.js';
import type { PlannedPoint } from './plan.js';
import { unitOf, type Series, type SweepUnit } from './series.js';

/** By key. */
type Outcomes = ReadonlyMap<string, Outcome<UnitResult>>;

/** The units that one point needs, and the rows that their outcomes give. */
export class PointUnits {
  private replications = 0;
  /** Per series, its units' keys. A series with a failed unit gets no more. */
  private readonly keys: Map<Series, string[]>;

  constructor(
    readonly point: PlannedPoint,
    private readonly outcomes: Outcomes,
  ) {
    this.keys = new Map(point.series.map((series) => [series, []]));
  }

  /** Per policy, the units to run next, if any. All earlier ones must have ended. */
  nextUnits(): SweepUnit[][] {
    const { rule } = this.point;
    const done = this.replications;
    this.replications =
      done === 0 ? firstReplications(rule) : wantedReplications(rule, done, this.meanDelays());
    return this.completeSeries().map(({ series }) => {
      const units = range(this.replications - done).map((at) => unitOf(series, done + at));
      for (const { key } of units) this.keys.get(series)?.push(key);
      return units;
    });
  }

  rows(): SweepRow[] {
    const complete = this.completeSeries();
    const hindsight = complete.find(({ series }) => series.isRegretReference)?.results;
    return complete.map(({ series, results }) => {
      const figures = results.map(({ figures }, at): UnitResult['figures'] => ({
        ...figures,
        ...(hindsight && { regret: regretOf(figures, hindsight[at].figures) }),
      }));
      const nodes = results[0].nodes?.map(({ id }, node) => ({
        id,
        figures: estimated(results.map(({ nodes = [] }) => nodes[node].figures)),
      }));
      return {
        point: this.point.indexes,
        policy: series.policy,
        ...series.conditions,
        replications: results.length,
        figures: estimated(figures),
        ...(nodes && { nodes }),
        warnings: distinctWarnings(results.flatMap(({ warnings }) => warnings)),
      };
    });
  }

  failures(): SweepResults['failures'] {
    return [...this.keys].flatMap(([{ policy }, keys]) =>
      keys.flatMap((key, replication) => {
        const outcome = this.outcomes.get(key);
        if (!outcome || 'result' in outcome) return [];
        const parts = [this.point.label, `policy ${policy}`, `replication ${replication}`];
        return [{ unit: parts.filter(Boolean).join(', '), message: outcome.error.message }];
      }),
    );
  }

  shortfall(): string | undefined {
    const { rule, label } = this.point;
    const message = precisionShortfall(rule, this.replications, this.meanDelays());
    return message && label ? `${label}: ${message}` : message;
  }

  /** The series that have a result for each of their units. */
  private completeSeries(): { series: Series; results: UnitResult[] }[] {
    return [...this.keys].flatMap(([series, keys]) => {
      const results = keys.flatMap((key) => {
        const outcome = this.outcomes.get(key);
        return outcome && 'result' in outcome ? [outcome.result] : [];
      });
      return results.length === keys.length ? [{ series, results }] : [];
    });
  }

  private meanDelays(): Estimate[] {
    if (this.point.rule.precision === undefined) return [];
    return this.completeSeries().map(({ results }) =>
      estimate(results.map(({ figures }) => figures.meanDelay)),
    );
  }
}
