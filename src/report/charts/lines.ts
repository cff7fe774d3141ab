import * as Plot from '@observablehq/plot';
import type { Value } from '../measures.js';
import { placed, scaleOf, ticksAlong, widestTick, type Axis } from './axes.js';
import { MUTED, stacked, type Draw } from './chart.js';
import { legend, lineKey, ruleKey } from './legend.js';
import { plot } from './plot.js';
import { line, markers, type Position, type Style } from './styles.js';

export interface Curve {
  readonly name: string;
  readonly style: Style;
  /** In base units, in the order in which they are joined. A missing `y` leaves a gap. */
  readonly points: readonly { readonly x: number; readonly y: Value }[];
}

interface LineChart {
  readonly curves: readonly Curve[];
  readonly x: Axis;
  readonly y: Axis;
  /** Horizontal lines to compare with. */
  readonly levels?: readonly { readonly label: string; readonly y: number }[];
  /** Places along x at which something happened. */
  readonly events?: { readonly name: string; readonly at: readonly number[] };
}

const Y_TICKS = 6;
const MOST_MARKERS = 16;
const MARKERS_ON_DENSE_CURVE = 5;
/** Events closer than this on average become short ticks, so that they do not hide the curves. */
const PIXELS_PER_RULE = 20;
const RULE = { stroke: MUTED, strokeWidth: 1, strokeDasharray: '3 3' };

/** Curves with a band for each one's interval. */
export function lineChart({ curves, x, y, levels = [], events }: LineChart): Draw {
  const placedCurves = curves.map(({ style, points }) => ({
    style,
    points: points.map((point) => {
      const { at, low, high } = placed(y, point.y);
      return { x: x.place(point.x), y: at, low, high };
    }),
  }));
  const eventPlaces = events?.at.map(x.place) ?? [];

  return (width) => {
    const marginLeft = Math.ceil(widestTick(y, Y_TICKS)) + 32;
    const marginRight = Math.ceil(widestTick(x, 5) / 2) + 6;
    const length = width - marginLeft - marginRight;
    const height = width < 400 ? 250 : width < 800 ? 300 : 330;
    const isCrowded = eventPlaces.length * PIXELS_PER_RULE > length;
    const eventLook = isCrowded ? { stroke: MUTED, strokeWidth: 0.6 } : RULE;
    const marginBottom = x.type === 'utc' ? 56 : 42;
    const entries = curves.map(({ name, style }) => ({ name, key: lineKey(style) }));
    if (events?.at.length) entries.push({ name: events.name, key: ruleKey(eventLook) });

    const marks = [
      Plot.frame({ anchor: 'bottom', stroke: MUTED }),
      Plot.ruleX(eventPlaces, {
        ...eventLook,
        insetTop: isCrowded ? height - marginBottom - 16 : 0,
      }),
      levels.map((level) => [
        Plot.ruleY([y.place(level.y)], RULE),
        Plot.text([level.label], {
          y: y.place(level.y),
          frameAnchor: 'left',
          dx: 4,
          dy: -8,
          fill: MUTED,
        }),
      ]),
      placedCurves.map(({ points, style }) => intervals(points, style)),
      placedCurves.map(({ points, style }, index) => [
        line(points, style, points.length > 120 ? 1.2 : undefined),
        markers(marked(points, (index + 0.5) / curves.length), style),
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

/** A band, and a bar for a point that has no neighbour to make one with. */
function intervals(
  points: readonly (Position & { low: number; high: number })[],
  { colour }: Style,
): Plot.Markish {
  if (points.every(({ low }) => Number.isNaN(low))) return null;
  const span = { x: 'x', y1: 'low', y2: 'high' };
  const alone = points.filter((_, index) => isAlone(points, index));
  return [
    Plot.areaY(points, { ...span, fill: colour, fillOpacity: 0.15 }),
    Plot.ruleX(alone, { ...span, stroke: colour }),
  ];
}

/** @param phase From 0 to 1; it staggers the few markers of dense curves that lie close together. */
function marked(points: readonly Position[], phase: number): readonly Position[] {
  if (points.length <= MOST_MARKERS) return points;
  const stride = Math.ceil(points.length / MARKERS_ON_DENSE_CURVE);
  return points.filter(
    (_, index) => index % stride === Math.floor(phase * stride) || isAlone(points, index),
  );
}

function isAlone(points: readonly Position[], index: number): boolean {
  return [index - 1, index + 1].every((other) => !Number.isFinite(points[other]?.y));
}
