import * as Plot from '@observablehq/plot';
import { halfWidthOf, meanOf, type FigureValue } from '../measures.js';
import { intervalOnAxis, isOutside, scaleOf, ticksAlong, widestTick, type Axis } from './axis.js';
import { MUTED, stacked, type Draw } from './chart.js';
import { legend, lineSymbol, ruleSymbol } from './legend.js';
import { plot } from './plot.js';
import { line, markers, type Position, type Style } from './styles.js';

export interface Curve {
  readonly name: string;
  readonly style: Style;
  /** In base units, in the order in which they are joined. A missing `y` leaves a gap. */
  readonly points: readonly { readonly x: number; readonly y: FigureValue }[];
}

interface LineChart {
  readonly curves: readonly Curve[];
  readonly x: Axis;
  readonly y: Axis;
  /** Horizontal lines to compare with. */
  readonly levels?: readonly { readonly label: string; readonly y: number }[];
  /** Values of x at which something happened. */
  readonly events?: { readonly name: string; readonly at: readonly number[] };
}

const Y_TICKS = 6;
const MAX_MARKERS = 16;
const MARKERS_ON_DENSE_CURVE = 5;
/** Events closer than this on average become short ticks, so that they do not hide the curves. */
const PIXELS_PER_RULE = 20;
const RULE = { stroke: MUTED, strokeWidth: 1, strokeDasharray: '3 3' };

/** Curves with a band for each one's interval. */
export function lineChart({ curves, x, y, levels = [], events }: LineChart): Draw {
  const convertedCurves = curves.map(({ style, points }) => ({
    style,
    points: points.map((point) => ({ x: onScale(x, point.x), ...spanOf(y, point.y) })),
  }));
  const clip = x.isCropped || y.isCropped || undefined;
  const isShown = (point: Position): boolean =>
    !clip || !(isOutside(x.domain, point.x) || isOutside(y.domain, point.y));
  const eventXs = events?.at.map(x.convert) ?? [];

  return (width) => {
    const marginLeft = Math.ceil(widestTick(y, Y_TICKS)) + 32;
    const marginRight = Math.ceil(widestTick(x, 5) / 2) + 6;
    const length = width - marginLeft - marginRight;
    const height = width < 400 ? 250 : width < 800 ? 300 : 330;
    const isCrowded = eventXs.length * PIXELS_PER_RULE > length;
    const eventStyle = isCrowded ? { stroke: MUTED, strokeWidth: 0.6 } : RULE;
    const marginBottom = x.type === 'utc' ? 56 : 42;
    const entries = curves.map(({ name, style }) => ({ name, symbol: lineSymbol(style) }));
    if (events?.at.length) entries.push({ name: events.name, symbol: ruleSymbol(eventStyle) });

    const marks = [
      Plot.frame({ anchor: 'bottom', stroke: MUTED }),
      Plot.ruleX(eventXs, {
        ...eventStyle,
        insetTop: isCrowded ? height - marginBottom - 16 : 0,
      }),
      levels.map((level) => [
        Plot.ruleY([y.convert(level.y)], RULE),
        Plot.text([level.label], {
          y: y.convert(level.y),
          frameAnchor: 'left',
          dx: 4,
          dy: -8,
          fill: MUTED,
        }),
      ]),
      convertedCurves.map(({ points, style }) => intervals(points, style, clip)),
      convertedCurves.map(({ points, style }, index) => [
        line(points, style, { strokeWidth: points.length > 120 ? 1.2 : undefined, clip }),
        markers(pointsToMark(points, (index + 0.5) / curves.length).filter(isShown), style),
      ]),
    ];
    return stacked(
      legend(entries, width),
      plot({
        width,
        height,
        marginLeft,
        marginRight,
        marginTop: 10,
        marginBottom,
        x: { ...scaleOf(x, ticksAlong(x, length)), inset: 6, labelOffset: marginBottom - 6 },
        y: { ...scaleOf(y, Y_TICKS), grid: true, labelOffset: marginLeft - 4 },
        marks,
      }),
    );
  };
}

/** Clamping would bend a curve at the edge of a cropped axis, so there it is left to be clipped. */
function spanOf(axis: Axis, value: FigureValue): { y: number; low: number; high: number } {
  const { at, low, high } = intervalOnAxis(axis, value);
  if (!axis.isCropped) return { y: at, low, high };
  const [mean, halfWidth] = [meanOf(value) ?? NaN, halfWidthOf(value) ?? NaN];
  return {
    y: onScale(axis, mean),
    low: onScale(axis, mean - halfWidth) || low,
    high: onScale(axis, mean + halfWidth),
  };
}

/** NaN for what a logarithmic axis cannot show. */
function onScale({ type, convert }: Axis, value: number): number {
  return type === 'log' && value <= 0 ? NaN : convert(value);
}

/** A band, and a bar for a point that has no neighbour to make one with. */
function intervals(
  points: readonly (Position & { low: number; high: number })[],
  { colour }: Style,
  clip?: boolean,
): Plot.Markish {
  if (points.every(({ low }) => Number.isNaN(low))) return null;
  const span = { x: 'x', y1: 'low', y2: 'high', clip };
  const alone = points.filter((_, index) => isIsolated(points, index));
  return [
    Plot.areaY(points, { ...span, fill: colour, fillOpacity: 0.15 }),
    Plot.ruleX(alone, { ...span, stroke: colour }),
  ];
}

/** @param phase From 0 to 1; it staggers the few markers of dense curves that lie close together. */
function pointsToMark(points: readonly Position[], phase: number): readonly Position[] {
  if (points.length <= MAX_MARKERS) return points;
  const stride = Math.ceil(points.length / MARKERS_ON_DENSE_CURVE);
  return points.filter(
    (_, index) => index % stride === Math.floor(phase * stride) || isIsolated(points, index),
  );
}

function isIsolated(points: readonly Position[], index: number): boolean {
  return [index - 1, index + 1].every((other) => !Number.isFinite(points[other]?.y));
}
