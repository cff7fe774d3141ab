import { extent, groups, nice } from 'd3-array';
import type { CurvePoint, DelayPoint, GainSplit } from '../../study/paper/results.js';
import { axisFor } from '../charts/axis-fitting.js';
import type { Axis } from '../charts/axis.js';
import type { Chart } from '../charts/chart.js';
import { areaSymbol } from '../charts/legend.js';
import { lineChart } from '../charts/lines.js';
import { barChart } from '../charts/rows.js';
import type { PolicyStyles } from '../charts/styles.js';
import { halfWidthOf, meanOf, formatValue, type Measure, type FigureValue } from '../measures.js';

type ExperimentName = DelayPoint['experiment'];

export const X_MEASURES: Record<ExperimentName, Measure> = {
  optimum: { label: 'Storage per node', kind: 'size' },
  storage: { label: 'Storage per node', kind: 'size' },
  contents: { label: 'Number of contents', kind: 'count' },
  nodes: { label: 'Number of nodes', kind: 'count' },
};

const GIGABYTES = { symbol: 'GB', factor: 1e9 };

interface CurvePanel<Point> extends Pick<Chart, 'name' | 'subject'> {
  readonly experiment: ExperimentName;
  readonly points: readonly Point[];
  readonly valueOf: (point: Point) => FigureValue;
}

/** A curve per policy in each panel, all on one scale. */
export function curveCharts<Point extends CurvePoint>(
  measure: Measure,
  panels: readonly CurvePanel<Point>[],
  styles: PolicyStyles,
): Chart[] {
  const values = panels.flatMap(({ points, valueOf }) => points.map(valueOf));
  const y = measure.kind === 'delay' ? axisAround(measure, values) : axisFor(measure, values);
  return panels.map(({ name, subject, experiment, points, valueOf }) => {
    const along = X_MEASURES[experiment];
    const x = axisFor(
      along,
      points.map(({ x }) => x),
      { isTight: true, unit: along.kind === 'size' ? GIGABYTES : undefined },
    );
    const curves = groups(points, ({ policy }) => policy).map(([policy, own]) => ({
      name: policy,
      style: styles(policy),
      points: own.map((point) => ({ x: point.x, y: valueOf(point) })),
    }));
    return { name, title: measure.label, subject, draw: lineChart({ curves, x, y }) };
  });
}

/** Every delay includes the access hop, so an axis from 0 would be half empty. */
function axisAround(measure: Measure, values: readonly FigureValue[]): Axis {
  const [low = 0, high = 0] = extent(
    values.flatMap((value) =>
      [-1, 1].map((side) => (meanOf(value) ?? NaN) + side * (halfWidthOf(value) ?? 0)),
    ),
  );
  return axisFor(measure, nice(Math.max(0, low), high, 8), { isTight: true });
}

const PARTS = [
  { name: 'Fetching from neighbours', fill: '#8794a6' },
  { name: 'Better placement', fill: '#2f3b4c' },
];

export function gainCharts(gains: readonly GainSplit[]): Chart[] {
  const endsOf = ({ fromSharing, fromPlacement }: GainSplit): number[] => {
    const sharing = meanOf(fromSharing) ?? 0;
    return [sharing, sharing + (meanOf(fromPlacement) ?? 0)];
  };
  const x = axisFor(
    { label: "Share of the baseline's delay", kind: 'share' },
    gains.flatMap(endsOf),
  );
  return groups(gains, ({ graph }) => graph).map(([graph, own]) => ({
    name: `gain-${graph}`,
    title: 'Delay that centralized saves',
    subject: graph,
    draw: barChart(
      own.map((split) => {
        const ends = endsOf(split);
        return {
          label: split.baseline,
          segments: ends.map((to, part) => ({ from: ends[part - 1], to, fill: PARTS[part].fill })),
          note: formatValue('share', ends[1]),
        };
      }),
      x,
      PARTS.map(({ name, fill }) => ({ name, symbol: areaSymbol(fill) })),
    ),
  }));
}
