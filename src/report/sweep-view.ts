import { groups, max, pairs, sort } from 'd3-array';
import { range, sum } from '../core/arrays.js';
import { estimate } from '../core/statistics.js';
import type { SweepParameter, SweepResults, SweepRow } from '../study/sweep-results.js';

/** The rows that differ in the policy and in the value along the axis alone. */
export interface Panel {
  /** The other parameters' values; undefined where there are no others. */
  readonly label?: string;
  readonly rows: readonly SweepRow[];
}

/** A sweep arranged for charts. */
export interface SweepView {
  /** With a swept seed averaged out; the rows' points then have 0 in its place. */
  readonly rows: readonly SweepRow[];
  readonly policies: readonly string[];
  readonly parameters: readonly SweepParameter[];
  /** The indices of the parameters that have several values, an averaged seed aside. */
  readonly varying: readonly number[];
  /** The one of them that runs along the axis; undefined if there is none. */
  readonly along?: number;
  readonly panels: readonly Panel[];
  /** How many seeds were averaged; 1 if none were. */
  readonly seeds: number;
}

/** @param alongPath By default the numeric parameter with most values, else any with most. */
export function sweepView(results: SweepResults, alongPath?: string): SweepView {
  const { parameters } = results;
  const seed = parameters.findIndex(
    (parameter) => parameter.path === 'seed' && areIndependent(parameter, results),
  );
  const rows = seed < 0 ? results.rows : averagedOver(seed, results.rows);
  const varying = range(parameters.length).filter(
    (index) => index !== seed && parameters[index].values.length > 1,
  );
  const along = sort(
    varying,
    (index) => parameters[index].path !== alongPath,
    (index) => !isNumeric(parameters[index]),
    (index) => -parameters[index].values.length,
  ).at(0);
  const others = varying.filter((index) => index !== along);
  const panels = groups(rows, ({ point }) => others.map((index) => point[index]).join()).map(
    ([, own]) => ({ label: pointLabel(parameters, others, own[0]) || undefined, rows: own }),
  );
  const policies = [...new Set(rows.map(({ policy }) => policy))];
  const seeds = parameters[seed]?.values.length ?? 1;
  return { rows, policies, parameters, varying, along, panels, seeds };
}

/** Whether its values fit a numeric axis: all numbers, no two the same, and not seeds. */
export function isNumeric({ path, values }: SweepParameter): boolean {
  const numbers = values.map(({ number }) => number);
  return (
    path !== 'seed' && numbers.every(Number.isFinite) && new Set(numbers).size === numbers.length
  );
}

/** Like `transfers = shared, requests.zipf = 0.8`. */
export function pointLabel(
  parameters: readonly SweepParameter[],
  indices: readonly number[],
  { point }: SweepRow,
): string {
  return indices
    .map((index) => `${parameters[index].path} = ${parameters[index].values[point[index]].text}`)
    .join(', ');
}

/** Replication r of a static sweep solves the instance of seed + r, so close seeds share some. */
function areIndependent(seeds: SweepParameter, { mode, rows }: SweepResults): boolean {
  const reach = mode === 'static' ? (max(rows, (row) => row.replications) ?? 1) : 1;
  const ascending = sort(seeds.values.map(({ number }) => number ?? NaN));
  return pairs(ascending).every(([seed, next]) => next - seed >= reach);
}

/** Each seed's mean is one independent sample, since its replications share what the seed draws. */
function averagedOver(seed: number, rows: readonly SweepRow[]): SweepRow[] {
  const keyOf = ({ point, policy }: SweepRow): string => `${point.with(seed, 0).join()} ${policy}`;
  return groups(rows, keyOf).map(([, same]) => {
    const [first] = same;
    const point = first.point.with(seed, 0);
    if (same.length === 1) return { ...first, point };
    const nodes = groups(
      same.flatMap((row) => row.nodes ?? []),
      ({ id }) => id,
    );
    return {
      point,
      policy: first.policy,
      replications: sum(same.map((row) => row.replications)),
      figures: averaged(same),
      nodes: first.nodes && nodes.map(([id, samples]) => ({ id, figures: averaged(samples) })),
      warnings: same.flatMap((row) => row.warnings),
    };
  });
}

function averaged(samples: readonly Pick<SweepRow, 'figures'>[]): SweepRow['figures'] {
  return Object.fromEntries(
    Object.keys(samples[0].figures).map((name) => [
      name,
      estimate(samples.map(({ figures }) => figures[name]?.mean ?? null)),
    ]),
  );
}
