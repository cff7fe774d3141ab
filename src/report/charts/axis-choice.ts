/* What the user of `jocad plot` sets of an axis: its label, unit, scale and range. */
import { InputError, type Warn } from '../../core/errors.js';
import { counted, unitRatio } from '../../core/units.js';
import type { Unit } from '../measures.js';
import { isOutside, type Axis } from './axis.js';

/** A number in `unit`, or without one in the unit that the axis shows. */
interface AxisEnd {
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
export function chosenDomain(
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
