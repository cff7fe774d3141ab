import { median, sort } from 'd3-array';
import type { SweepParameter, SweepRow } from '../../study/sweep-results.js';
import { measures, type Figure, type MeasureKind, type FigureValue } from '../measures.js';
import { isNumeric, type Panel, type SweepView } from '../sweep-view.js';
import { axisFor, type Axis } from './axes.js';
import type { Chart, Draw } from './chart.js';
import { lineChart } from './lines.js';
import { fileNameOf, logFromFor, policyBars, type PolicyFigures } from './policies.js';
import { dotChart } from './rows.js';
import type { PolicyStyles } from './styles.js';

interface SweepChartOptions {
  /** The start of the files' names; by default the figure's name. */
  readonly name?: string;
  /** For the swept parameter, without its unit; by default its path. */
  readonly label?: string;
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
  figure: Figure,
  styles: PolicyStyles,
  { name = fileNameOf(figure), label, node }: SweepChartOptions = {},
): Chart[] {
  const valueOf = (row?: SweepRow): FigureValue =>
    (node === undefined ? row : row?.nodes?.find(({ id }) => id === node))?.figures[figure];
  const { along } = view;
  const nodeLabel = node === undefined ? undefined : `node ${node}`;
  if (along === undefined) {
    const policies = view.rows.map((row) => ({ name: row.policy, [figure]: valueOf(row) }));
    const bars = policyBars(policies as PolicyFigures<Figure>[], figure, styles);
    return [{ ...bars, name, subject: nodeLabel }];
  }

  const measure = measures[figure];
  const parameter = view.parameters[along];
  const panels = view.panels.slice(0, MAX_PANELS);
  const axis = axisFor(
    measure,
    panels.flatMap(({ rows }) => rows.map(valueOf)),
    {
      logFrom: logFromFor(measure),
      isZoomed: isNumeric(parameter),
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
      const labels = parameter.values.map(({ text }) => ({
        label: `${label ?? parameter.path} = ${text}`,
      }));
      return dotChart({ rows: labels, series, x: axis });
    }
    const numbers = parameter.values.map(({ number }) => number ?? NaN);
    const curves = series.map((each) => ({
      ...each,
      points: sort(
        each.values.map((y, index) => ({ x: numbers[index], y })),
        ({ x }) => x,
      ),
    }));
    return lineChart({ curves, x: parameterAxis(parameter, label), y: axis });
  };
  return panels.map((panel, index) => ({
    name: panels.length > 1 ? `${name}-${index + 1}` : name,
    title: measure.label,
    subject: [nodeLabel, panel.label].filter(Boolean).join(', ') || undefined,
    draw: drawingOf(panel),
  }));
}

/** What a bare number means, by the end of its path. */
const KINDS: readonly (readonly [RegExp, MeasureKind])[] = [
  [/(storage|size|size\.(min|max|median)|fillBudget)$/i, 'size'],
  [/(backhaul|link|access|bandwidth|capacity)$/, 'bandwidth'],
  [/(latency|Delay|duration|warmup|window|every|(dwell|session)(\.(min|max|median))?)$/, 'time'],
  [/(rate|ratePerUser|arrivals|drift)$/, 'frequency'],
  [/(spacing|range|radius|hysteresis|block)$/, 'distance'],
  [/speed(\.(min|max))?$/, 'speed'],
];

/** In a unit in which the user wrote the values, and logarithmic where they grow by factors. */
function parameterAxis({ path, values }: SweepParameter, label = path): Axis {
  const numbers = values.map(({ number }) => number ?? NaN);
  const ascending = sort(values, ({ number }) => number);
  const [middle, largest] = [ascending[ascending.length >> 1], ascending.at(-1)];
  const [, digits, symbol] = /^([\d.]+)\s*([^\d\s.,e][^\d]*)$/i.exec(middle.text) ?? [];
  const factor = Number(((middle.number ?? NaN) / Number(digits)).toPrecision(12));
  const isWhole = numbers.every(Number.isInteger);
  const kind = KINDS.find(([pattern]) => pattern.test(path))?.[1] ?? (isWhole ? 'count' : 'number');
  const unit = factor > 0 ? { symbol: symbol.replace(/^\//, 'per '), factor } : undefined;
  const isSkewed = (median(numbers) ?? 0) < (largest?.number ?? 0) / 3;
  return axisFor({ label, kind: unit ? 'number' : kind }, numbers, {
    unit,
    isTight: true,
    logFrom: isSkewed ? 16 : Infinity,
  });
}
