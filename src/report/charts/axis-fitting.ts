/* Finds the unit, scale, domain and ticks that suit an axis's values. */
import { extent, max, min, nice, pairs, sort, ticks } from 'd3-array';
import { range, sum } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { DAY, MINUTE } from '../../core/units.js';
import type { TimeFormat } from '../time-format.js';
import {
  halfWidthOf,
  meanOf,
  DisplayUnit,
  type Measure,
  type FigureValue,
  type Unit,
} from '../measures.js';
import { chosenDomain, chosenUnit, type AxisChoice } from './axis-choice.js';
import type { Axis } from './axis.js';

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
