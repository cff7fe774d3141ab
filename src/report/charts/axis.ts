/* An axis, and what a chart needs to draw on it. */
import type * as Plot from '@observablehq/plot';
import { max } from 'd3-array';
import { halfWidthOf, meanOf, type FigureValue } from '../measures.js';
import { textWidth } from './text.js';

/** Its scale, its ticks, and the conversion from base units. */
export interface Axis {
  readonly label: string;
  readonly domain: readonly [number, number];
  readonly type: 'linear' | 'log' | 'symlog' | 'utc';
  /** From a value to the axis's unit. */
  readonly convert: (value: number) => number;
  /** About so many tick values; absent where Plot chooses them. */
  readonly ticks?: (count: number) => number[];
  /** Whether the user has set its domain, so that values may lie outside it. */
  readonly isCropped?: boolean;
}

export function isOutside([from, to]: Axis['domain'], value: number): boolean {
  return value < from - 1e-9 * Math.abs(from) || value > to + 1e-9 * Math.abs(to);
}

/** A value and the ends of its interval in the axis's unit, clamped to its domain; NaN for none. */
export function intervalOnAxis(
  axis: Axis,
  value: FigureValue,
): { at: number; low: number; high: number } {
  const [mean, halfWidth] = [meanOf(value) ?? NaN, halfWidthOf(value) ?? NaN];
  const [from, to] = axis.domain;
  const clamped = (end: number): number => Math.max(from, Math.min(to, axis.convert(end)));
  return { at: clamped(mean), low: clamped(mean - halfWidth), high: clamped(mean + halfWidth) };
}

const tickFormat = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 10 });

function tickText(tick: number): string {
  return tickFormat.format(tick + 0).replace('-', '−');
}

export function widestTick(axis: Axis, count: number): number {
  return max(axis.ticks?.(count) ?? [], (tick) => textWidth(tickText(tick))) ?? 30;
}

/** Plot's options for an axis with about `count` ticks. */
export function scaleOf(axis: Axis, count: number): Plot.ScaleOptions {
  return {
    // Plot blanks some labels of a log scale, even of chosen ticks. This is the same scale.
    ...(axis.type === 'log'
      ? { type: 'symlog', constant: axis.domain[0] * 1e-9 }
      : { type: axis.type }),
    domain: axis.domain,
    ...(axis.ticks ? { ticks: axis.ticks(count), tickFormat: tickText } : { ticks: count }),
    tickSize: 4,
    label: axis.label,
    labelAnchor: 'center',
    labelArrow: 'none',
  };
}

/** How many ticks fit along a horizontal axis of `length` pixels. */
export function ticksAlong(axis: Axis, length: number): number {
  return Math.max(2, Math.min(10, Math.floor(length / (1.4 * widestTick(axis, 5) + 30))));
}
