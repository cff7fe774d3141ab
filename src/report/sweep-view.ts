import { groups, max, pairs, sort } from 'd3-array';
import { range, sum } from '../core/arrays.js';
import { estimate } from '../core/statistics.js';
import { splitUnit } from '../core/units.js';
import type { SweepParameter, SweepResults, SweepRow } from '../study/sweep-results.js';
import { keyKind, keyLabel } from './key-labels.js';
import type { Measure, Unit } from './measures.js';
import { totalBackhaulOf } from './stored.js';

export interface LabelledParameter extends SweepParameter {
  /** Its path in words. */
  readonly label: string;
}

/** What a view needs of a sweep. Other results can be put in this shape too. */
export interface Grid extends Pick<SweepResults, 'rows' | 'search'> {
  readonly parameters: readonly (SweepParameter & Partial<LabelledParameter>)[];
  readonly mode?: SweepResults['mode'];
}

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
  readonly parameters: readonly LabelledParameter[];
  /** The indices of the parameters that have several values, an averaged seed aside. */
  readonly varying: readonly number[];
  /** The one of them that runs along the axis; undefined if there is none. */
  readonly along?: number;
  readonly panels: readonly Panel[];
  /** How many seeds were averaged; 1 if none were. */
  readonly seeds: number;
  /** Whether each policy has values of its own, as in a search, so that a missing row is no gap. */
  readonly isSparse: boolean;
}

/** @param alongPath By default the numeric parameter with most values, else any with most. */
export function sweepView(results: Grid, alongPath?: string): SweepView {
  const parameters = results.parameters.map(labelled);
  const seed = parameters.findIndex(
    (parameter) =>
      parameter.path === 'seed' && alongPath !== 'seed' && areIndependent(parameter, results),
  );
  const stored = results.rows.map(withTotalBackhaul);
  const rows = seed < 0 ? stored : averagedOver(seed, stored);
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
  return { rows, policies, parameters, varying, along, panels, seeds, isSparse: !!results.search };
}

/** Values like `5%` that the sweep has no number for still make an axis if all have one unit. */
function labelled(parameter: Grid['parameters'][number]): LabelledParameter {
  const { path, values, label = keyLabel(path) } = parameter;
  const parts = values.map(({ text, number }) => (number === null ? splitUnit(text) : undefined));
  const isRelative = parts.every(
    (part) => part?.unit === parts[0]?.unit && /^(%|contents)$/.test(part?.unit ?? ''),
  );
  const numbered = values.map(({ text }, index) => ({
    text,
    number: parts[index]?.amount ?? null,
  }));
  return { path, label, values: isRelative ? numbered : values };
}

/** What a numeric parameter measures, with a unit in which the user wrote its values, if any. */
export function parameterMeasure({
  path,
  label,
  values,
}: LabelledParameter): Measure & { unit?: Unit } {
  const middle = sort(values, ({ number }) => number)[values.length >> 1];
  const { amount = NaN, unit = '' } = splitUnit(middle.text) ?? {};
  const factor = Number(((middle.number ?? NaN) / amount).toPrecision(12));
  const kind = keyKind(path);
  if (unit === '' || !(factor > 0 && factor < Infinity)) {
    const isWhole = values.every(({ number }) => Number.isInteger(number));
    return { label, kind: kind ?? (isWhole ? 'count' : 'number') };
  }
  const symbol =
    kind === 'size' && unit === '%' ? '% of all contents' : unit.replace(/^\//, 'per ');
  return { label, kind: 'number', unit: { symbol, factor } };
}

function withTotalBackhaul(row: SweepRow): SweepRow {
  if (!Object.hasOwn(row.figures, 'backhaulBytes')) return row;
  return { ...row, figures: { ...row.figures, totalBackhaulBytes: totalBackhaulOf(row.figures) } };
}

/** Whether its values fit a numeric axis: all numbers, no two the same, and not seeds. */
export function isNumeric({ path, values }: SweepParameter): boolean {
  const numbers = values.map(({ number }) => number);
  return (
    path !== 'seed' && numbers.every(Number.isFinite) && new Set(numbers).size === numbers.length
  );
}

/** Like `Transfer model: shared, Zipf exponent: 0.8`. */
export function pointLabel(
  parameters: readonly LabelledParameter[],
  indices: readonly number[],
  { point }: SweepRow,
): string {
  return indices
    .map((index) => `${parameters[index].label}: ${parameters[index].values[point[index]].text}`)
    .join(', ');
}

/** Replication r of a static sweep solves the instance of seed + r, so close seeds share some. */
function areIndependent(seeds: SweepParameter, { mode, rows }: Grid): boolean {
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
      ...first,
      point,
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
