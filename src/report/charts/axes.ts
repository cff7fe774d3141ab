import type * as Plot from '@observablehq/plot';
import { extent, max, min, nice, pairs, sort, ticks } from 'd3-array';
import { range, sum } from '../../core/arrays.js';
import { InputError, type Warn } from '../../core/errors.js';
import { counted, DAY, MINUTE, unitRatio } from '../../core/units.js';
import type { TimeFormat } from '../time-format.js';
import {
  halfWidthOf,
  meanOf,
  DisplayUnit,
  type Measure,
  type FigureValue,
  type Unit,
} from '../measures.js';
import { textWidth } from './text.js';

/** An axis of a chart: its scale, its ticks, and the conversion from base units. */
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

/** A number in `unit`, or without one in the unit that the axis shows. */
export interface AxisEnd {
  readonly amount: number;
  readonly unit: string;
}

/** What a user sets of an axis, in place of what would be chosen from its values. */
export interface AxisChoice {
  /** `x` or `y`, for messages. */
  readonly name: string;
  /** The whole label. A unit in brackets at its end becomes that of the ticks. */
  readonly label?: string;
  readonly scale?: 'linear' | 'log';
  readonly from?: AxisEnd;
  readonly to?: AxisEnd;
  readonly warn: Warn;
}

/** `y` is the figure's axis, even in a chart that lays it across the page. */
export interface AxisChoices {
  readonly x?: AxisChoice;
  readonly y?: AxisChoice;
}

interface AxisOptions {
  /** Allows a logarithmic scale once the largest value is so many times the smallest. */
  readonly logFrom?: number;
  /** Spans the values exactly, instead of running from 0 to a round number. */
  readonly isTight?: boolean;
  /** Starts near the lowest value if that is far from 0, so that curves lie apart. */
  readonly isZoomed?: boolean;
  /** For a share whose interval may rightly reach below 0. */
  readonly isSigned?: boolean;
  readonly unit?: Unit;
  readonly choice?: AxisChoice;
}

const ROUNDING = 1e-6;

/** An axis that has room for `values` and their intervals. */
export function axisFor(
  { label, kind }: Measure,
  allValues: readonly FigureValue[],
  {
    logFrom = Infinity,
    isTight = false,
    isZoomed = false,
    isSigned = false,
    unit,
    choice,
  }: AxisOptions = {},
): Axis {
  const wantsLog = choice?.scale === 'log';
  const values = wantsLog ? allValues.filter((value) => (meanOf(value) ?? 0) > 0) : allValues;
  const [least = 0, most = 0] = extent(values, meanOf);
  const mayBeLog = choice?.scale !== 'linear' && (choice?.from?.amount ?? 1) > 0;
  const isLog = least > 0 && (wantsLog || (mayBeLog && most >= logFrom * least));
  if (wantsLog && !isLog)
    throw new InputError('No value is above 0, as a log scale needs. Leave it out.', {
      key: `--${choice.name}-scale`,
    });
  // 2,500 MB reads well, but a delay of 2.5 s is not given in milliseconds.
  const headroom = kind === 'delay' ? 1 : 3;
  const { symbol, factor } = chosenUnit(
    unit ??
      new DisplayUnit(kind, [isLog ? Math.sqrt(least * most) : Math.max(most, -least) / headroom]),
    choice,
  );
  // Rounding puts 50 per hour at 50, and not just beside its tick.
  const convert = (value: number): number => Number((value / factor).toPrecision(12));
  const notes = [symbol, isLog && 'log scale'].filter(Boolean).join(', ');
  const common = {
    label: choice?.label ?? (notes ? `${label} (${notes})` : label),
    convert,
    isCropped: wantsLog || (choice?.from ?? choice?.to) !== undefined,
  };
  const chosen = (domain: Axis['domain']): Axis['domain'] =>
    choice
      ? chosenDomain(
          domain,
          choice,
          { symbol, isLog },
          allValues.map((value) => convert(meanOf(value) ?? NaN)),
        )
      : domain;

  let top = max(values, (value) => (meanOf(value) ?? NaN) + (halfWidthOf(value) ?? 0)) ?? 0;
  // Two replications give intervals so wide that they would flatten the means.
  top = Math.min(
    top,
    most + Math.abs(most),
    kind === 'share' && most <= 1 + ROUNDING ? 1 : Infinity,
  );
  if (isLog) {
    const slack = isTight ? 1 : 1.2;
    const domain = chosen([convert(least) / slack, convert(top) * slack]);
    const own = isTight ? values.map((value) => convert(meanOf(value) ?? least)) : [];
    const ticksOf = (count: number): number[] =>
      own.every(isRound) && areWellSpaced(own, count) && !(choice?.from ?? choice?.to)
        ? own
        : logTicks(domain, count);
    return { ...common, type: 'log', domain, ticks: ticksOf };
  }
  const bottom = isSigned
    ? min(values, (value) => (meanOf(value) ?? NaN) - (halfWidthOf(value) ?? 0))
    : least;
  const zoomedFrom = least - Math.max(top - most, (most - least) / 20);
  const zooms = isZoomed && zoomedFrom > top / 2 && top - zoomedFrom > top / 100;
  const [from, to] = [
    convert(zooms ? zoomedFrom : Math.min(0, Math.max(bottom ?? 0, least - 1))),
    convert(Math.max(0, top)),
  ];
  const domain = chosen(
    isTight && least < most ? [convert(least), convert(most)] : nice(from, to > from ? to : 1, 6),
  );
  const isWhole = (tick: number): boolean => kind !== 'count' || Number.isInteger(tick);
  const ticksOf = (count: number): number[] => ticks(domain[0], domain[1], count).filter(isWhole);
  return { ...common, type: 'linear', domain, ticks: ticksOf };
}

/** How many of `other` make one `unit`, either of which may be written like `per h`. */
function ratioOf(unit: string, other: string): number | undefined {
  const [a, b] = [unit, other].map((symbol) => symbol.replace(/^per /, '/').replace(/^% .*/, '%'));
  return a === b ? 1 : unitRatio(a, b);
}

/** The unit that the user's label names, so that label and ticks cannot disagree. */
export function chosenUnit(unit: Unit, choice?: AxisChoice): Unit {
  if (choice?.label === undefined || unit.symbol === '') return unit;
  const [, symbol = ''] = /[([]([^([,]+)(?:,[^([]*)?[)\]]\s*$/.exec(choice.label) ?? [];
  const ratio = ratioOf(symbol, unit.symbol);
  if (ratio !== undefined) return { symbol, factor: unit.factor * ratio };
  choice.warn(
    `--${choice.name}-label names no unit that jocad knows for this axis, whose numbers are in ${unit.symbol}.`,
  );
  return unit;
}

/** @param shown The values in the axis's unit. The user hears how many the domain leaves out. */
function chosenDomain(
  automatic: Axis['domain'],
  { name, from, to, warn }: AxisChoice,
  { symbol, isLog }: { symbol: string; isLog: boolean },
  shown: readonly number[],
): Axis['domain'] {
  const error = (problem: string): InputError =>
    new InputError(problem, { key: `--${name}-range` });
  const [low, high] = [from, to].map((end, side) => {
    if (!end) return automatic[side];
    const ratio = end.unit === '' ? 1 : ratioOf(end.unit, symbol);
    if (ratio !== undefined) return end.amount * ratio;
    throw error(
      `This axis is not in ${end.unit}. Use ${symbol ? `a unit like ${symbol}` : 'bare numbers'}.`,
    );
  });
  if (isLog && low <= 0) throw error('A log scale cannot reach 0. Start above it.');
  if (low >= high && (from ?? to))
    throw error(
      `The axis would run from ${low} to ${`${high} ${symbol}`.trim()}. Make it end above its start.`,
    );
  const hidden = shown.filter((value) => isOutside([low, high], value)).length;
  if (hidden > 0) warn(`The ${name} axis leaves out ${counted(hidden, 'value')}.`);
  return [low, high];
}

export function isOutside([from, to]: Axis['domain'], value: number): boolean {
  return value < from - 1e-9 * Math.abs(from) || value > to + 1e-9 * Math.abs(to);
}

function isRound(value: number): boolean {
  return Number(value.toPrecision(4)) === value;
}

/** Whether values are themselves good ticks on a logarithmic axis that has room for `count`. */
function areWellSpaced(values: readonly number[], count: number): boolean {
  const gaps = pairs(sort(values), (value, next) => Math.log(next / value));
  return gaps.length > 1 && gaps.every((gap) => gap * (count + 3) >= sum(gaps));
}

function logTicks([from, to]: readonly [number, number], count: number): number[] {
  const first = Math.floor(Math.log10(from));
  const powers = range(Math.ceil(Math.log10(to)) - first + 1).map((step) => first + step);
  const multiples = (digits: number[]): number[] =>
    powers
      .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
      .filter((tick) => tick >= from * (1 - ROUNDING) && tick <= to * (1 + ROUNDING));
  const fitting = [
    [1, 2, 5],
    [1, 3],
  ]
    .map(multiples)
    .find(({ length }) => length <= count + 2);
  const decades = multiples([1]);
  // Less than a decade may hold hardly any of these.
  if (fitting && fitting.length < 3) return ticks(from, to, Math.min(count, 4));
  return (
    fitting ?? decades.filter((_, index) => index % Math.ceil(decades.length / (count + 2)) === 0)
  );
}

export function timeAxis(timeFormat: TimeFormat, from: number, to: number): Axis {
  // Within a few minutes, a calendar's ticks would be bare seconds like ":05".
  if (!timeFormat.hasDates || to - from < 5 * MINUTE) {
    const zero = timeFormat.hasDates ? from : timeFormat.zero;
    const since = timeFormat.hasDates ? timeFormat.format(from).slice(0, 19) : 'the start';
    const label = zero === 0 ? 'Time' : `Time since ${since}`;
    const axis = axisFor({ label, kind: 'time' }, [from - zero, to - zero], { isTight: true });
    return { ...axis, convert: (time) => axis.convert(time - zero) };
  }
  const convert = (time: number): number => timeFormat.wallTime(time);
  // Plot's ticks name the year only when they are months apart.
  const label =
    to - from > 365 * DAY
      ? 'Date'
      : `Time from ${timeFormat.format(from).slice(0, 10)} (${timeFormat.zoneName})`;
  return { label, type: 'utc', domain: [convert(from), convert(to)], convert };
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
