/* Charts that compare policies, whether they were simulated or solved. */
import { ascending } from 'd3-array';
import {
  meanOf,
  measureOf,
  measures,
  MISSING,
  formatValue,
  DisplayUnit,
  type Figure,
  type Measure,
  type FigureValue,
} from '../measures.js';
import { chosenUnit, type AxisChoices } from './axis-choice.js';
import { axisFor } from './axis-fitting.js';
import type { Chart } from './chart.js';
import { areaSymbol } from './legend.js';
import { lineChart } from './lines.js';
import { barChart, dotChart } from './rows.js';
import type { PolicyStyles } from './styles.js';

export type Figures<Name extends string> = Readonly<Record<Name, FigureValue>>;
export type PolicyFigures<Name extends string> = Figures<Name> & { readonly name: string };

/** More nodes than this are drawn as a curve, not as a row each. */
export const MAX_NODE_ROWS = 12;

/** A saturated policy's delay would flatten all others, so delays far apart get a log scale. */
export function logFromFor({ kind }: Measure): number {
  return kind === 'delay' ? 50 : Infinity;
}

/** `p95Delay` becomes `p95-delay`. */
export function fileNameOf(figure: string): string {
  return figure.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function policyBars<Name extends string>(
  policies: readonly PolicyFigures<NoInfer<Name>>[],
  figure: Name,
  styles: PolicyStyles,
  { x, y }: AxisChoices = {},
  measure = measureOf(figure),
): Chart {
  const values = policies.map((policy): FigureValue => policy[figure]);
  const unit = new DisplayUnit(measure.kind, values, (own) => chosenUnit(own, y));
  const bars = policies.map(({ name }, index) => ({
    label: name,
    segments: [{ to: values[index], fill: styles(name).colour }],
    note: unit.digits(values[index]),
  }));
  const axis = axisFor(measure, values, { unit, logFrom: logFromFor(measure), choice: y });
  const draw = barChart(bars, axis, [], x?.label);
  return { name: fileNameOf(figure), title: measure.label, draw };
}

/** Shades of one grey, so that no source is taken for a policy. */
const SOURCES = [
  { name: 'Own node', fill: '#2f3b4c' },
  { name: 'Another node', fill: '#8794a6' },
  { name: 'Origin', fill: '#dde2e9' },
];

export function sourceBars(policies: readonly PolicyFigures<'localHitRate' | 'hitRate'>[]): Chart {
  const bars = policies.map(({ name, localHitRate, hitRate }) => {
    const [local, hits] = [meanOf(localHitRate), meanOf(hitRate)];
    const ends = local === null || hits === null ? [] : [local, hits, 1];
    return {
      label: name,
      segments: ends.map((to, index) => ({ from: ends[index - 1], to, fill: SOURCES[index].fill })),
      note: hits === null ? MISSING : `${formatValue('share', hits)} hits`,
    };
  });
  return {
    name: 'sources',
    title: 'Where requests were served',

    draw: barChart(
      bars,
      axisFor({ label: 'Requests', kind: 'share' }, [1]),
      SOURCES.map(({ name, fill }) => ({ name, symbol: areaSymbol(fill) })),
    ),
  };
}

const TRAFFIC = [
  { name: 'Requests', fill: SOURCES[0].fill },
  { name: 'Fills', fill: SOURCES[1].fill },
];

/** The total, with fills as a part of it. */
export function backhaulBars(
  policies: readonly PolicyFigures<'backhaulBytes' | 'totalBackhaulBytes'>[],
): Chart {
  const measure = measures.totalBackhaulBytes;
  const totals = policies.map(({ totalBackhaulBytes }) => totalBackhaulBytes);
  const unit = new DisplayUnit(measure.kind, totals);
  const bars = policies.map(({ name, backhaulBytes, totalBackhaulBytes }) => {
    const forRequests = meanOf(backhaulBytes) ?? 0;
    return {
      label: name,
      segments: [
        { to: forRequests, fill: TRAFFIC[0].fill },
        { from: forRequests, to: totalBackhaulBytes, fill: TRAFFIC[1].fill },
      ],
      note: unit.digits(totalBackhaulBytes),
    };
  });
  const legend = TRAFFIC.map(({ name, fill }) => ({ name, symbol: areaSymbol(fill) }));
  return {
    name: fileNameOf('totalBackhaulBytes'),
    title: measure.label,
    draw: barChart(bars, axisFor(measure, totals, { unit }), legend),
  };
}

export interface PolicyNodes<Name extends Figure> {
  readonly name: string;
  readonly nodes: readonly (Figures<Name> & { readonly id: string })[];
}

/** A row for each node, or for a large network each policy's nodes in ascending order. */
export function nodeChart<Name extends Figure>(
  policies: readonly PolicyNodes<NoInfer<Name>>[],
  figure: Name,
  styles: PolicyStyles,
): Chart {
  const measure = measures[figure];
  const heading = { name: `nodes-${fileNameOf(figure)}`, title: `${measure.label} by node` };
  const series = policies.map(({ name, nodes }) => ({
    name,
    style: styles(name),
    values: nodes.map((node): FigureValue => node[figure]),
  }));
  const logFrom = logFromFor(measure);
  const values = series.flatMap((each) => each.values);
  const [{ nodes }] = policies;
  if (nodes.length <= MAX_NODE_ROWS) {
    const rows = nodes.map(({ id }) => ({ label: id }));
    return {
      ...heading,
      draw: dotChart({ rows, series, x: axisFor(measure, values, { logFrom }) }),
    };
  }
  const curves = series.map((each) => {
    const sorted = each.values.flatMap((value) => meanOf(value) ?? []).sort(ascending);
    return { ...each, points: sorted.map((y, rank) => ({ x: rank + 1, y })) };
  });
  const ranks = [1, ...curves.map(({ points }) => points.length)];
  return {
    ...heading,
    caption: 'Each policy has its own order of nodes. Nodes without requests are left out.',
    draw: lineChart({
      curves,
      x: axisFor({ label: 'Nodes in ascending order', kind: 'count' }, ranks, { isTight: true }),
      y: axisFor(measure, values.map(meanOf), { logFrom }),
    }),
  };
}
