import { max, median, sort } from 'd3-array';
import type { SweepRow } from '../../study/sweep-results.js';
import { measureOf, type FigureValue, type Measure } from '../measures.js';
import {
  isNumeric,
  parameterMeasure,
  type LabelledParameter,
  type Panel,
  type SweepView,
} from '../sweep-view.js';
import type { AxisChoice, AxisChoices } from './axis-choice.js';
import { axisFor } from './axis-fitting.js';
import type { Axis } from './axis.js';
import type { Chart, Draw } from './chart.js';
import { lineChart } from './lines.js';
import { fileNameOf, logFromFor, policyBars, type PolicyFigures } from './policies.js';
import { dotChart } from './rows.js';
import type { PolicyStyles } from './styles.js';

interface SweepChartOptions {
  /** The start of the files' names; by default the figure's name. */
  readonly name?: string;
  /** By default the figure's own. */
  readonly measure?: Measure;
  readonly axes?: AxisChoices;
  /** Shows this node's figure instead of the whole network's. */
  readonly node?: string;
}

export const MAX_PANELS = 12;

/**
 * A figure against the swept parameter, a chart for each panel and all on one scale: curves with
 * bands for numbers, rows of markers for other values, and bars where nothing varies.
 */
export function sweepCharts(
  view: SweepView,
  figure: string,
  styles: PolicyStyles,
  {
    name = fileNameOf(figure),
    measure = measureOf(figure),
    axes = {},
    node,
  }: SweepChartOptions = {},
): Chart[] {
  const valueOf = (row?: SweepRow): FigureValue =>
    (node === undefined ? row : row?.nodes?.find(({ id }) => id === node))?.figures[figure];
  const { along } = view;
  const nodeLabel = node === undefined ? undefined : `node ${node}`;
  if (along === undefined) {
    const policies = view.rows.map((row) => ({ name: row.policy, [figure]: valueOf(row) }));
    const bars = policyBars(policies as PolicyFigures<string>[], figure, styles, axes, measure);
    return [{ ...bars, name, subject: nodeLabel }];
  }

  const parameter = view.parameters[along];
  const panels = view.panels.slice(0, MAX_PANELS);
  const axis = axisFor(
    measure,
    panels.flatMap(({ rows }) => rows.map(valueOf)),
    {
      logFrom: logFromFor(measure),
      isZoomed: isNumeric(parameter),
      choice: axes.y,
    },
  );
  const drawingOf = ({ rows }: Panel): Draw => {
    const series = view.policies.flatMap((policy) => {
      const own = rows.filter((row) => row.policy === policy);
      const byValue = new Map(own.map((row) => [row.point[along], row]));
      const values = parameter.values.map((_, index) => valueOf(byValue.get(index)));
      return own.length > 0 ? { name: policy, style: styles(policy), values } : [];
    });
    if (!isNumeric(parameter)) {
      const labels = parameter.values.map(({ text }) => ({ label: text }));
      return dotChart({ rows: labels, series, x: axis, heading: axes.x?.label ?? parameter.label });
    }
    const numbers = parameter.values.map(({ number }) => number ?? NaN);
    const curves = series.map((each) => ({
      ...each,
      points: sort(
        each.values.flatMap((y, index) => (view.isSparse && !y ? [] : { x: numbers[index], y })),
        ({ x }) => x,
      ),
    }));
    return lineChart({ curves, x: parameterAxis(parameter, axes.x), y: axis });
  };
  return panels.map((panel, index) => ({
    name: panels.length > 1 ? `${name}-${index + 1}` : name,
    title: measure.label,
    subject: [nodeLabel, panel.label].filter(Boolean).join(', ') || undefined,
    draw: drawingOf(panel),
  }));
}

/** In a unit in which the user wrote the values, and logarithmic where they grow by factors. */
function parameterAxis(parameter: LabelledParameter, choice?: AxisChoice): Axis {
  const numbers = parameter.values.map(({ number }) => number ?? NaN);
  const isSkewed = (median(numbers) ?? 0) < (max(numbers) ?? 0) / 3;
  const { unit, ...measure } = parameterMeasure(parameter);
  return axisFor(measure, numbers, {
    unit,
    isTight: true,
    logFrom: isSkewed ? 16 : Infinity,
    choice,
  });
}
