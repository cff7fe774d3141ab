import { InputError, quote } from '../../core/errors.js';
import { parseQuantity, type Quantity } from '../../core/units.js';
import { option, remark } from '../options.js';
import { FileError } from '../text/bad-rows.js';
import { parseName } from './column-names.js';
import { sampleOf, type Row, type Table } from './row.js';

type DecimalMark = '.' | ',';

const ZERO = 0x30;
const MINUS = 0x2d;
/**
 * Up to so many digits, an integer and its power of ten are exact doubles, so their quotient is
 * correctly rounded (Clinger, "How to read floating point numbers accurately", PLDI 1990).
 */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) =>
  Number(`1e${power}`),
);

const NUMBER_PATTERNS: Record<DecimalMark, RegExp> = {
  '.': /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[, ']\d{3})+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ',': /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d*)?|,\d+)(?:e[+-]?\d+)?$/i,
};
const GROUPING: Record<DecimalMark, RegExp> = { '.': /[, ']/g, ',': /[. ']/g };

/** Full-width digits, no-break spaces and the minus sign become their ASCII equivalents. */
function ascii(text: string): string {
  return /^[!-~]*$/.test(text) ? text : text.normalize('NFKC').replace('\u2212', '-').trim();
}

/** The finite number that `text` spells with this decimal mark, or NaN. */
function parseWithMark(text: string, mark: DecimalMark): number {
  if (!NUMBER_PATTERNS[mark].test(text)) return NaN;
  const value = Number(text.replace(GROUPING[mark], '').replace(',', '.'));
  return Number.isFinite(value) ? value : NaN;
}

/** The decimal mark of the values that can be read only one way. */
function detectMark(values: readonly string[]): DecimalMark | undefined {
  let lead = 0;
  for (const text of values.filter((value) => /[.,]/.test(value)).map(ascii)) {
    lead += Number(NUMBER_PATTERNS['.'].test(text)) - Number(NUMBER_PATTERNS[','].test(text));
  }
  return lead === 0 ? undefined : lead > 0 ? '.' : ',';
}

/** A number in a format that fixes its spelling. `what` names it in the message. */
export function plainNumber(text: string | undefined, what: string): number {
  const value = text === undefined || !/^[\d.eE+-]+$/.test(text) ? NaN : Number(text);
  if (Number.isFinite(value)) return value;
  throw notANumber(text ?? '', what);
}

function notANumber(text: string, what: string): InputError {
  return new InputError(
    text === '' ? `The ${what} is missing.` : `The ${what} ${quote(text)} is not a number.`,
  );
}

/** Reads the numbers of one column, with the decimal mark that the file shows. */
export class NumberColumn {
  /** The unit in the column's header, if it has one. */
  readonly unit?: string;
  private readonly mark?: DecimalMark;
  private readonly markByte: number;

  constructor(
    table: Table,
    readonly column: number,
    readonly what: string,
    isMostlyWhole = false,
  ) {
    this.mark = table.input.options.decimal ?? this.markIn(table, isMostlyWhole);
    this.markByte = (this.mark ?? '.').charCodeAt(0);
    this.unit = parseName(table.names?.[column] ?? '').unit;
    // Where a semicolon parts the fields, a point mostly groups thousands.
    if (!isMostlyWhole || this.mark || table.delimiter !== ';') return;
    const doubtful = sampleOf(table, column).find((value) => /^[1-9]\d{0,2}\.\d{3}$/.test(value));
    if (doubtful)
      remark(table.input, `${this.ambiguity(doubtful)} It is read as ${Number(doubtful)}.`);
  }

  private markIn(table: Table, isMostlyWhole: boolean): DecimalMark | undefined {
    const values = sampleOf(table, this.column);
    const own = detectMark(values);
    // Between commas, a decimal comma in another column says little about this one.
    if (own || table.delimiter === ',') return own;
    // Values with several points may be IP addresses.
    const others = detectMark(table.sample.flat().filter((value) => !/\..*\./.test(value)));
    const grouped =
      others &&
      values.find(
        (value) =>
          value.includes(others === '.' ? ',' : '.') && NUMBER_PATTERNS[others].test(value),
      );
    if (grouped && !isMostlyWhole) throw new FileError(this.ambiguity(grouped));
    return others;
  }

  private ambiguity(text: string): string {
    return `The ${this.what} ${quote(text)} may be ${parseWithMark(text, '.')} or ${parseWithMark(text, ',')}. Set ${option('decimal')} to "." or ",".`;
  }

  read(row: Row): number {
    const value = this.readOrNaN(row);
    if (Number.isNaN(value)) throw notANumber(row.text(this.column), this.what);
    return value;
  }

  readOrNaN(row: Row): number {
    const integer = row.integers[this.column];
    return integer >= 0 ? integer : this.readDecimal(row);
  }

  /** Short plain decimals are read straight from the bytes. */
  private readDecimal(row: Row): number {
    const { bytes } = row;
    const end = row.ends[this.column];
    let start = row.starts[this.column];
    const isNegative = bytes[start] === MINUS;
    if (isNegative) start++;
    let markAt = -1;
    let value = 0;
    let at = start;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) value = value * 10 + digit;
      else if (bytes[at] === this.markByte && markAt < 0) markAt = at;
      else break;
    }
    const digits = end - start - (markAt < 0 ? 0 : 1);
    if (at < end || digits < 1 || digits > EXACT_DIGITS) return this.parse(row.text(this.column));
    if (markAt >= 0) value /= POWERS_OF_TEN[end - markAt - 1];
    return isNegative ? 0 - value : value;
  }

  /** NaN if `text` is no number. */
  parse(text: string): number {
    text = ascii(text);
    if (this.mark || !text.includes(',')) return parseWithMark(text, this.mark ?? '.');
    const [byPoint, byComma] = [parseWithMark(text, '.'), parseWithMark(text, ',')];
    if (Number.isNaN(byPoint)) return byComma;
    if (Number.isNaN(byComma)) return byPoint;
    throw new FileError(this.ambiguity(text));
  }
}

/** Reads sizes, distances or durations, whose unit may stand in the header or after each value. */
export class QuantityColumn {
  private readonly numbers: NumberColumn;
  private readonly factor: number;

  constructor(
    table: Table,
    private readonly column: number,
    private readonly what: string,
    private readonly quantity: Quantity,
  ) {
    this.numbers = new NumberColumn(table, column, what, quantity === 'size');
    const { unit } = this.numbers;
    try {
      this.factor = unit ? parseQuantity(`1 ${unit}`, quantity) : 1;
    } catch {
      throw new InputError(
        `The header gives the ${what} in ${quote(unit ?? '')}, which is not a unit of ${quantity} that jocad knows. Rename the column.`,
      );
    }
  }

  /** Never negative; a size is whole bytes. */
  read(row: Row): number {
    const value = this.numbers.readOrNaN(row);
    return this.factor === 1 && Number.isSafeInteger(value) && value >= 0
      ? value
      : this.readOther(row, value);
  }

  private readOther(row: Row, bare: number): number {
    const { what, quantity } = this;
    const text = row.text(this.column);
    const value = Number.isNaN(bare) ? this.withUnit(text) : bare * this.factor;
    if (value < 0) throw new InputError(`The ${what} ${quote(text)} is negative.`);
    if (value > Number.MAX_SAFE_INTEGER)
      throw new InputError(`The ${what} ${quote(text)} is too large.`);
    if (quantity !== 'size') return value;
    if (this.factor === 1 && !Number.isNaN(bare)) {
      throw new InputError(
        `The size ${quote(text)} is not a whole number of bytes. Another unit goes in the header, like "size (MB)", and ${option('decimal')} sets the decimal mark.`,
      );
    }
    return Math.round(value);
  }

  private withUnit(text: string): number {
    const [, digits, unit] = /^([\d.,' +-]+)([a-z]+)$/i.exec(ascii(text)) ?? [];
    const value = digits === undefined ? NaN : this.numbers.parse(digits.trim());
    if (Number.isNaN(value)) throw notANumber(text, this.what);
    return parseQuantity(`${value}${unit}`, this.quantity);
  }
}
