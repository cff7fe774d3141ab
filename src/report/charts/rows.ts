import * as Plot from '@observablehq/plot';
import { max } from 'd3-array';
import { meanOf, type FigureValue } from '../measures.js';
import { intervalOnAxis, isOutside, scaleOf, ticksAlong, widestTick, type Axis } from './axis.js';
import { INK, MUTED, headingOf, stacked, type Draw } from './chart.js';
import { legend, markerSymbol, type LegendEntry } from './legend.js';
import { PIXELS, plot } from './plot.js';
import { markers, type Style } from './styles.js';
import { ellipsised, textWidth } from './text.js';

export interface Bar {
  readonly label: string;
  /** In base units. A segment starts at 0 unless it says otherwise. */
  readonly segments: readonly {
    readonly from?: number;
    readonly to: FigureValue;
    readonly fill: string;
  }[];
  /** Written after the bar. */
  readonly note: string;
}

const BAR_THICKNESS = 16;

/** Horizontal bars, with a whisker for each interval. */
export function barChart(
  bars: readonly Bar[],
  x: Axis,
  entries: readonly LegendEntry[] = [],
  heading?: string,
): Draw {
  const rows = bars.map(({ label, segments, note }) => ({
    label,
    marks: (y: number): Plot.Markish => {
      const spans = segments
        .filter(({ to }) => meanOf(to) !== null)
        .map(({ from = 0, to, fill }) => ({
          from: intervalOnAxis(x, from).at,
          fill,
          ...intervalOnAxis(x, to),
          // A logarithmic axis has no 0 for a bar to start from.
          isShown: !isHidden(x, to),
          isDot: from === 0 && x.type === 'log',
        }));
      const end = max(spans.flatMap(({ from, at, high }) => [from, at, high])) ?? x.domain[0];
      const [y1, y2] = [y - BAR_THICKNESS / 2, y + BAR_THICKNESS / 2];
      return [
        spans.map(({ from, at, low, high, fill, isDot, isShown }) => [
          // The outline keeps a step of almost nothing visible.
          isDot
            ? null
            : Plot.rect([0], { x1: from, x2: at, y1, y2, fill, stroke: fill, strokeWidth: 0.5 }),
          low < high ? whisker(low, high, y, x) : null,
          isDot && isShown ? Plot.dot([0], { x: at, y, r: 5, fill }) : null,
        ]),
        Plot.text([note], { x: end, y, dx: x.type === 'log' ? 9 : 6, textAnchor: 'start' }),
      ];
    },
  }));
  const noteWidth = max(bars, ({ note }) => textWidth(note)) ?? 0;
  return rowChart({ rows, x, entries, heading, rowHeight: BAR_THICKNESS + 12, noteWidth });
}

/** A marker at the edge of a cropped axis would show a value that was not measured. */
function isHidden({ isCropped = false, domain, convert }: Axis, value: FigureValue): boolean {
  return isCropped && isOutside(domain, convert(meanOf(value) ?? NaN));
}

/** Its white edge shows it against a dark bar. An end that the axis cuts off has no cap. */
function whisker(low: number, high: number, y: number, { domain }: Axis): Plot.Markish {
  return [
    Plot.ruleY([y], { x1: low, x2: high, stroke: '#fff', strokeWidth: 3, strokeOpacity: 0.6 }),
    Plot.ruleY([y], { x1: low, x2: high, stroke: INK, strokeWidth: 1.2 }),
    Plot.ruleX(
      [low, high].filter((end) => !domain.includes(end)),
      { y1: y - 4, y2: y + 4, stroke: INK, strokeWidth: 1.2 },
    ),
  ];
}

export interface DotChart {
  /** A row's `colour` overrides those of the series. */
  readonly rows: readonly { readonly label: string; readonly colour?: string }[];
  /** `values` are by row. */
  readonly series: readonly {
    readonly name: string;
    readonly style: Style;
    readonly values: readonly FigureValue[];
  }[];
  readonly x: Axis;
  /** What the rows are. */
  readonly heading?: string;
}

/** In each row a marker with its interval for each series, one a little below the other. */
export function dotChart({ rows, series, x, heading }: DotChart): Draw {
  const step = series.length > 6 ? 5 : 8;
  const rowHeight = 18 + step * (series.length - 1);
  return rowChart({
    x,
    heading,
    rowHeight,
    entries: series.map(({ name, style }) => ({ name, symbol: markerSymbol(style) })),
    rows: rows.map(({ label, colour }, row) => ({
      label,
      marks: (middle) => [
        Plot.ruleY([middle], { stroke: MUTED, strokeOpacity: 0.07, strokeWidth: rowHeight - 4 }),
        series.map(({ style, values }, index) => {
          const y = middle + step * (index - (series.length - 1) / 2);
          const { at, low, high } = intervalOnAxis(x, values[row]);
          const stroke = colour ?? style.colour;
          return [
            low < high ? Plot.ruleY([y], { x1: low, x2: high, stroke, strokeWidth: 1.3 }) : null,
            markers(isHidden(x, values[row]) ? [] : [{ x: at, y }], { ...style, colour: stroke }),
          ];
        }),
      ],
    })),
  });
}

interface RowChart {
  /** `marks` gets the pixel at the middle of its row. */
  readonly rows: readonly { readonly label: string; readonly marks: (y: number) => Plot.Markish }[];
  readonly x: Axis;
  readonly entries: readonly LegendEntry[];
  readonly heading?: string;
  readonly rowHeight: number;
  readonly noteWidth?: number;
}

const MARGIN_BOTTOM = 42;

/** Labels stand to the left of their rows, or above them where that would leave little room. */
function rowChart({ rows, x, entries, heading, rowHeight, noteWidth = 0 }: RowChart): Draw {
  const labelWidth = Math.ceil(max(rows, ({ label }) => textWidth(label)) ?? 0);
  return (width) => {
    const isAbove = labelWidth > 0.36 * width;
    const pitch = rowHeight + (isAbove ? 16 : 0);
    const marginLeft = isAbove ? 10 : labelWidth + 14;
    const marginRight = Math.ceil(Math.max(noteWidth, widestTick(x, 5) / 2)) + 12;
    const marks = rows.map(({ label, marks }, index) => {
      const y = 4 + (index + 1) * pitch - rowHeight / 2;
      const position: Plot.TextOptions = isAbove
        ? { y: y - rowHeight / 2 - 5, dx: 3, textAnchor: 'start' }
        : { y, dx: -8, textAnchor: 'end' };
      const text = ellipsised(label, width - 20);
      return [marks(y), Plot.text([text], { frameAnchor: 'left', ...position })];
    });
    return stacked(
      legend(entries, width),
      headingOf(heading, width),
      plot({
        width,
        height: 6 + rows.length * pitch + MARGIN_BOTTOM,
        marginLeft,
        marginRight,
        marginTop: 4,
        marginBottom: MARGIN_BOTTOM,
        x: {
          ...scaleOf(x, ticksAlong(x, width - marginLeft - marginRight)),
          grid: true,
          labelOffset: MARGIN_BOTTOM - 6,
        },
        y: PIXELS,
        marks: [Plot.frame({ anchor: 'bottom', stroke: MUTED }), marks],
      }),
    );
  };
}
