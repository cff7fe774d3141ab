/* The values between two ends: for a sweep's ranges, and for a search. */
import { range } from '../../core/arrays.js';
import { InputError, quote } from '../../core/errors.js';
import { formatFixed, splitUnit, unitRatio } from '../../core/units.js';
import type { Document } from '../../scenario/document.js';
import { withValue } from '../../scenario/overrides.js';
import { check } from '../../scenario/schema/check.js';
import {
  MAX_SWEEP_POINTS,
  scenarioSchema,
  type SweepRange,
} from '../../scenario/schema/scenario.js';

/** A number, or a number with its unit, as a scenario has it. */
export type Written = number | string;

/** A value may be rounded by this share of the distance to its neighbour. */
const ROUNDING = 0.002;
/** Enough to tell any two values apart, and few enough to make 0.1 + 0.2 into 0.3. */
const MAX_DIGITS = 12;

/** The values of one key between two ends. Its amounts are in the unit of the larger end. */
export class ValueRange {
  readonly from: number;
  readonly to: number;
  /** Whether the key takes only whole numbers. */
  readonly isWhole: boolean;
  private readonly unit: string;
  /** The smaller end's unit, in which amounts below 1 are written. */
  private readonly smallUnit: string;

  constructor(document: Document, path: string, from: Written, to: Written) {
    const units = [from, to].map((end) => partsOf(end).unit).filter(Boolean);
    const isShrinking = units.length === 2 && (unitRatio(units[0], units[1]) ?? 1) > 1;
    const [small = '', large = small] = isShrinking ? units.reverse() : units;
    [this.smallUnit, this.unit] = [small, large];
    this.from = this.amountOf(from);
    this.to = this.amountOf(to);
    if (this.from === this.to) throw new InputError('Both ends are the same. Move one of them.');
    const least = Math.min(this.from, this.to);
    const errorAt = (value: number): string => schemaError(withValue(document, path, value));
    this.isWhole =
      this.unit === '' &&
      [this.from, this.to].every(Number.isInteger) &&
      errorAt(least + 0.5) !== errorAt(least);
  }

  amountOf(value: Written): number {
    const { amount, unit } = partsOf(value);
    const ratio = unit === this.unit || amount === 0 ? 1 : unitRatio(unit, this.unit);
    if (ratio !== undefined) return withDigits(amount * ratio, MAX_DIGITS);
    const like = this.unit ? `a unit like ${this.unit}` : 'no unit';
    throw new InputError(`${quote(String(value))} does not fit the range. Give it ${like}.`);
  }

  /** @param slack The amount gets as few digits as keep it within this of what was asked for. */
  written(amount: number, slack = 0): Written {
    if (this.isWhole) return Math.round(amount);
    const unit = Math.abs(amount) + slack < 1 ? this.smallUnit : this.unit;
    const ratio = unitRatio(this.unit, unit) ?? 1;
    const exact = amount * ratio;
    const rounded = range(MAX_DIGITS).map((digits) => withDigits(exact, digits + 1));
    const number =
      rounded.find((near) => Math.abs(near - exact) <= slack * ratio) ?? rounded[MAX_DIGITS - 1];
    return unit === '' ? number : `${number}${unit.length > 5 ? ' ' : ''}${unit}`;
  }
}

/** The values that a range of `sweep` stands for. */
export function valuesOf(document: Document, path: string, settings: SweepRange): Written[] {
  const values = new ValueRange(document, path, settings.from, settings.to);
  const { from, to } = values;
  const isLog = settings.scale === 'log';
  if (isLog && Math.min(from, to) <= 0)
    throw new InputError('A logarithmic range cannot reach 0. Make both ends greater than 0.');
  if (settings.step !== undefined) return stepsOf(values, settings.step);

  const last = (settings.points ?? 2) - 1;
  const at = (index: number): number =>
    isLog ? from * (to / from) ** (index / last) : from + ((to - from) * index) / last;
  const slackAt = (index: number): number =>
    index % last === 0 ? 0 : ROUNDING * Math.abs(at(index + 1) - at(index));
  // Rounding to whole numbers may make neighbours equal.
  return [...new Set(range(last + 1).map((index) => values.written(at(index), slackAt(index))))];
}

function stepsOf(values: ValueRange, written: Written): Written[] {
  const { from, to } = values;
  const step = values.amountOf(written);
  if (step <= 0 || (values.isWhole && !Number.isInteger(step))) {
    const wanted = values.isWhole ? 'a whole number greater than 0' : 'greater than 0';
    throw new InputError(`The step must be ${wanted}, not ${quote(String(written))}.`);
  }
  const count = Math.floor(withDigits(Math.abs(to - from) / step, MAX_DIGITS - 2)) + 1;
  if (count < 2) throw new InputError('The step is larger than the range. Check its unit.');
  if (count > MAX_SWEEP_POINTS) {
    const [made, most] = [count, MAX_SWEEP_POINTS].map((number) => formatFixed(number));
    throw new InputError(`That makes ${made} values, and ${most} is the limit. Check the step.`);
  }
  return range(count).map((index) => {
    const amount = from + Math.sign(to - from) * step * index;
    return values.written(Math.abs(amount) < 1e-9 * step ? 0 : amount, 1e-9 * step);
  });
}

function partsOf(value: Written): { amount: number; unit: string } {
  const parts = splitUnit(String(value));
  if (parts) return parts;
  throw new InputError(`${quote(String(value))} is not a number. Write it like 0.8 or 250MB.`);
}

function withDigits(number: number, digits: number): number {
  return Number(number.toPrecision(digits));
}

/** Empty if the scenario fits the schema. */
function schemaError(document: Document): string {
  try {
    check(document, scenarioSchema);
    return '';
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
