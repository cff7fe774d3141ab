import { InputError, quote } from './errors.js';

export const MINUTE = 60;
export const HOUR = 3600;
export const DAY = 86400;

interface Dimension {
  readonly noun: string;
  readonly example: string;
  /** Each unit's value in the base unit, which is also the unit of a bare number. */
  readonly units: ReadonlyMap<string, number>;
}

function table(...rows: readonly (readonly [string, number])[]): Map<string, number> {
  return new Map(rows.flatMap(([names, value]) => names.split(' ').map((name) => [name, value])));
}

function prefixed(names: string): [string, number][] {
  const prefixes = ['', 'k K', 'M', 'G', 'T', 'P'];
  return prefixes.flatMap((spellings, power) =>
    spellings
      .split(' ')
      .flatMap((prefix) => names.split(' ').map((name) => prefix + name))
      .map((unit): [string, number] => [unit, 1000 ** power]),
  );
}

const binary = (unit: string): [string, number][] =>
  ['Ki', 'Mi', 'Gi', 'Ti', 'Pi'].map((prefix, index) => [prefix + unit, 1024 ** (index + 1)]);

const durations = table(
  ['ns', 1e-9],
  ['us µs μs', 1e-6],
  ['ms', 1e-3],
  ['s sec second seconds', 1],
  ['min mins minute minutes', MINUTE],
  ['h hr hour hours', HOUR],
  ['d day days', DAY],
  ['w week weeks', 7 * DAY],
  ['y year years', 365 * DAY],
);

const dimensions = {
  size: {
    noun: 'a size',
    example: '200MB or 1GiB',
    units: table(...prefixed('B'), ['byte bytes', 1], ...binary('B')),
  },
  bandwidth: {
    noun: 'a bit rate',
    example: '45Mbps',
    units: table(
      ...prefixed('bps bit/s b/s'),
      ...binary('b/s'),
      ...[...prefixed('B/s'), ...binary('B/s')].map(([unit, value]) => [unit, 8 * value] as const),
    ),
  },
  duration: { noun: 'a duration', example: '20ms, 30min or 7d', units: durations },
  frequency: {
    noun: 'a frequency',
    example: '6/h',
    units: new Map([...durations].map(([unit, seconds]) => [`/${unit}`, 1 / seconds])),
  },
  distance: { noun: 'a distance', example: '500m or 2km', units: table(['m', 1], ['km', 1000]) },
  speed: {
    noun: 'a speed',
    example: '1.4m/s or 50km/h',
    units: table(['m/s', 1], ['km/h', 1 / 3.6], ['mph', 0.44704]),
  },
  share: { noun: 'a share', example: '0.05 or 5%', units: table(['%', 0.01]) },
} satisfies Record<string, Dimension>;

export type Quantity = keyof typeof dimensions;

const NUMBER_AND_UNIT = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/i;
// "1,500" could be one and a half or fifteen hundred, so three digits stay an error.
const DECIMAL_COMMA = /^([+-]?\d+),(\d{1,2}|\d{4,})(?![\d,.])/;

/** Spellings that some write for bits and others for bytes. `gb` and `mbps` are not among them. */
const BITS_OR_BYTES: Partial<Record<Quantity, { unit: RegExp; remedy: string }>> = {
  size: { unit: /^[KMGTP]i?b$/, remedy: 'a small b means bits. For bytes, write #B' },
  bandwidth: {
    unit: /^[kmgtp]?i?b\/s$|^[kKmMgGtTpP]?B[pP][sS]$|^[KMGTP]?B\/S$/,
    remedy: 'write #bps for bits, or #B/s for bytes',
  },
};

/** Reads `200MB`, `45Mbps`, `7d` and the like into bytes, bit/s, seconds, 1/s, metres or m/s. */
export function parseQuantity(text: string, quantity: Quantity): number {
  const { noun, example, units } = dimensions[quantity];
  const [, digits, unit = '?'] =
    NUMBER_AND_UNIT.exec(text.trim().replace(DECIMAL_COMMA, '$1.$2')) ?? [];
  const unclear = BITS_OR_BYTES[quantity];
  if (!units.has(unit) && unclear?.unit.test(unit)) {
    const prefix = unit.replace(/b.*/i, '').replace(/^./, (letter) => letter.toUpperCase());
    const remedy = unclear.remedy.replaceAll('#', digits + prefix);
    throw new InputError(
      `In ${quote(text)}, letter case decides between bits and bytes: ${remedy}.`,
    );
  }
  const factor = unit === '' ? 1 : (units.get(unit) ?? inAnyCase(units, unit));
  // Rounding to 15 digits makes 1.1GB a whole number of bytes.
  const value = factor === undefined ? NaN : Number(digits) * factor;
  if (Number.isFinite(value)) return factor === 1 ? value : Number(value.toPrecision(15));

  const other = Object.values(dimensions).find((dimension) => dimension.units.has(unit));
  const cause = other && other.noun !== noun ? `is ${other.noun}, not ${noun}` : `is not ${noun}`;
  throw new InputError(`${quote(text)} ${cause}. Write it like ${example}.`);
}

/** `250MB` as 250 and `MB`, whatever the unit; undefined unless it starts with a number. */
export function splitUnit(text: string): { amount: number; unit: string } | undefined {
  const [, digits, unit] = NUMBER_AND_UNIT.exec(text.trim().replace(DECIMAL_COMMA, '$1.$2')) ?? [];
  const amount = Number(digits);
  return Number.isFinite(amount) && !/^[\d.,:-]/.test(unit) ? { amount, unit } : undefined;
}

/** How many of `other` make one `unit`; undefined unless both are units of one quantity. */
export function unitRatio(unit: string, other: string): number | undefined {
  const quantity = (Object.keys(dimensions) as Quantity[]).find((name) =>
    [unit, other].every((each) => inAnyCase(dimensions[name].units, each) !== undefined),
  );
  return quantity && parseQuantity(`1${unit}`, quantity) / parseQuantity(`1${other}`, quantity);
}

/** Where two units differ in case alone, the b of bits or the B of bytes has to match. */
function inAnyCase(units: Dimension['units'], unit: string): number | undefined {
  const matches = [...units].filter(([name]) => name.toLowerCase() === unit.toLowerCase());
  return (matches.find(([name]) => name.includes('B') === unit.includes('B')) ??
    matches.at(0))?.[1];
}

/** With commas between thousands. `toLocaleString` would add 20 ms to every start. */
export function formatFixed(value: number, decimals = 0): string {
  return value.toFixed(decimals).replace(/(?<!\.\d*)\B(?=(\d{3})+\b)/g, ',');
}

/** Three significant digits, or all the digits before the point. */
export function formatNumber(value: number): string {
  return Math.abs(value) >= 100 ? formatFixed(value) : String(Number(value.toPrecision(3)));
}

/** Like `1 node` or `1,000 nodes`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatFixed(count)} ${count === 1 ? noun : plural}`;
}

/** The units in which a quantity may be shown, smallest first. */
export type UnitSteps = readonly (readonly [symbol: string, factor: number])[];

function formatScaled(value: number, steps: UnitSteps): string {
  const [unit, factor] = steps.findLast(([, size]) => Math.abs(value) >= size * 0.9995) ?? steps[0];
  return `${formatNumber(value / factor)} ${unit}`;
}

export const thousands = (unit: string): UnitSteps =>
  ['', 'k', 'M', 'G', 'T', 'P'].map((prefix, power) => [prefix + unit, 1000 ** power]);

export function formatSize(bytes: number): string {
  return formatScaled(bytes, thousands('B'));
}

export function formatBandwidth(bitsPerSecond: number): string {
  return formatScaled(bitsPerSecond, thousands('bps'));
}

export function formatDuration(seconds: number): string {
  if (seconds === 0) return '0 s';
  return formatScaled(seconds, [
    ['µs', 1e-6],
    ['ms', 1e-3],
    ['s', 1],
    ['min', MINUTE],
    ['h', HOUR],
    ['d', DAY],
  ]);
}

export function formatDistance(metres: number): string {
  return formatScaled(metres, [
    ['cm', 0.01],
    ['m', 1],
    ['km', 1000],
  ]);
}

export function formatShare(share: number, decimals = 1): string {
  return `${(100 * share).toFixed(decimals)}%`;
}
