/* The kinds of value that keys take. Each also accepts its own output, so settings load again. */
import * as z from 'zod';
import { InputError, quote } from '../../core/errors.js';
import { DAY, formatFixed, parseQuantity, type Quantity } from '../../core/units.js';
import { isDateOrTimeOfDay, timeOfDay as parseTimeOfDay } from '../../formats/table/dates.js';
import { isObject } from '../../formats/text/json.js';

type Scalar = number | string;

/** A number or a text that `read` turns into a value, or refuses with an InputError. */
export function scalar<T>(read: (value: Scalar) => T): z.ZodType<T, Scalar> {
  return z.union([z.number(), z.string()]).transform((value, context) => {
    try {
      return read(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.issues.push({ code: 'custom', message: error.problem, input: value });
      return z.NEVER;
    }
  });
}

interface Range {
  readonly holds: (value: number) => boolean;
  readonly wanted: string;
}

const ANY: Range = { holds: Number.isFinite, wanted: 'a number' };
const NOT_NEGATIVE: Range = { holds: (n) => n >= 0 && n < Infinity, wanted: 'a number, 0 or more' };
const POSITIVE: Range = { holds: (n) => n > 0 && n < Infinity, wanted: 'a number greater than 0' };
const UNIT: Range = { holds: (n) => n >= 0 && n <= 1, wanted: 'between 0 and 1 (or 0% and 100%)' };

function parseNumber(text: string): number {
  return text.trim() === '' ? NaN : Number(text);
}

function measure(range: Range, quantity?: Quantity, round = false): z.ZodType<number, Scalar> {
  return scalar((value) => {
    let number = value as number;
    if (typeof value === 'string')
      number = quantity ? parseQuantity(value, quantity) : parseNumber(value);
    if (round && number > 0) number = Math.round(number);
    if (range.holds(number)) return number;
    throw new InputError(
      `It must be ${range.wanted}, not ${typeof value === 'string' ? quote(value) : value}.`,
    );
  });
}

export function whole(min: number, max: number): z.ZodType<number, Scalar> {
  const wanted = `a whole number from ${min} to ${formatFixed(max)}`;
  return measure({ holds: (n) => Number.isInteger(n) && n >= min && n <= max, wanted });
}

export function between(min: number, max: number): z.ZodType<number, Scalar> {
  return measure({ holds: (n) => n >= min && n <= max, wanted: `between ${min} and ${max}` });
}

export const weight = measure(NOT_NEGATIVE);
export const factor = measure(POSITIVE);
export const share = measure(UNIT, 'share');
export const bytes = measure(NOT_NEGATIVE, 'size', true);
export const size = measure({ ...POSITIVE, wanted: 'at least 1 byte' }, 'size', true);
export const bandwidth = measure(POSITIVE, 'bandwidth');
export const seconds = measure(NOT_NEGATIVE, 'duration');
export const period = measure(POSITIVE, 'duration');
export const offset = measure(ANY, 'duration');
export const frequency = measure(POSITIVE, 'frequency');
export const frequencyOrZero = measure(NOT_NEGATIVE, 'frequency');
export const coordinate = measure(ANY, 'distance');
export const distance = measure(POSITIVE, 'distance');
export const distanceOrZero = measure(NOT_NEGATIVE, 'distance');
export const speed = measure(NOT_NEGATIVE, 'speed');

/** Checks a value as `schema` does. @param others Names what else the value may be. */
function readAs<T>(schema: z.ZodType<T, Scalar>, value: Scalar, others: string): T {
  const { data, error } = schema.safeParse(value);
  if (error) throw new InputError(`${error.issues[0].message} It can also be ${others}.`);
  return data;
}

export const shareOrAuto = scalar((value) =>
  value === 'auto' ? value : readAs(share, value, 'auto'),
);

/** Bytes, or a text that `relativeStorage` reads. */
export type StorageSetting = number | string;

export interface RelativeStorage {
  readonly amount: number;
  /** Of the catalogue's bytes, or contents of its mean size. */
  readonly unit: '%' | 'contents';
}

export function relativeStorage(text: string): RelativeStorage | undefined {
  const [, digits, unit] = /^\s*(\S+?)\s*(%|contents?)\s*$/i.exec(text) ?? [];
  if (digits === undefined) return undefined;
  return { amount: Number(digits), unit: unit === '%' ? unit : 'contents' };
}

/** Of a node. A share or a count stays text, because its bytes depend on the catalogue. */
export const storage = scalar((value): StorageSetting => {
  const relative = typeof value === 'string' ? relativeStorage(value) : undefined;
  if (!relative) return readAs(bytes, value, 'like 5% or 100 contents');
  const { amount, unit } = relative;
  if (amount >= 0 && amount <= (unit === '%' ? 100 : Number.MAX_SAFE_INTEGER))
    return unit === '%' ? `${amount}%` : `${amount} contents`;
  const wanted = unit === '%' ? 'a share from 0% to 100%' : 'a number of contents, 0 or more';
  throw new InputError(`It must be ${wanted}, not ${quote(String(value))}.`);
});

/** A date stays text, because its meaning depends on the scenario's zone. */
export const instant = scalar((value) => {
  if (typeof value === 'number') return value;
  if (/^\d{4}-\d\d-\d\d/.test(value) || isDateOrTimeOfDay(value)) return value;
  try {
    return parseQuantity(value, 'duration');
  } catch {
    throw new InputError(
      `${quote(value)} is neither a duration nor a date. Write it like 36h or 2024-03-01 18:30.`,
    );
  }
});

export const timeOfDay = scalar((value) => {
  const isClock = typeof value === 'string' && value.includes(':');
  const time = isClock ? parseTimeOfDay(value) : parseQuantity(String(value), 'duration');
  if (time >= 0 && time <= DAY) return time % DAY;
  throw new InputError(`${quote(String(value))} is not a time of day. Write it like "03:00".`);
});

export const id = z
  .union([z.string().min(1, 'An id must not be empty.'), z.number(), z.boolean()])
  .transform(String);

export const text = z.union([z.string(), z.number()]).transform(String);

export const files = z.union([text, z.array(text).min(1, 'List at least one file.')]);

/** A mapping from ids. Zod's own record drops the key `__proto__`, which is just an id here. */
export function byId<T extends z.ZodType>(
  values: T,
): z.ZodType<Record<string, z.output<T>>, Record<string, z.input<T>>> {
  const schema = z.unknown().transform((input, context) => {
    const output = Object.create(null) as Record<string, z.output<T>>;
    if (!isObject(input)) context.issues.push({ code: 'invalid_type', expected: 'object', input });
    for (const [key, value] of isObject(input) ? Object.entries(input) : []) {
      const result = values.safeParse(value);
      if (result.success) output[key] = result.data;
      else {
        const [issue] = result.error.issues;
        context.issues.push({
          ...issue,
          path: [key, ...issue.path],
          input: value,
        } as z.core.$ZodRawIssue);
        break;
      }
    }
    return output;
  });
  return schema.meta({ type: 'object' }) as never;
}

/** A mapping with the given keys and no others. The error for another key lists them. */
export function section<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys' ? Object.keys(shape).join(' ') : undefined,
  });
}

/** A fixed value, or uniform between two. */
export function bounded(
  value: z.ZodType<number, Scalar>,
): z.ZodType<{ min: number; max: number }, Scalar | { min: Scalar; max: Scalar }> {
  return z.union([
    value.transform((fixed) => ({ min: fixed, max: fixed })),
    section({ min: value, max: value }).refine(
      ({ min, max }) => min <= max,
      'min exceeds max. Swap them.',
    ),
  ]);
}
