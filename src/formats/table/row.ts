import { grown } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import type { IdKey } from '../spool/id-key.js';
import type { Input } from '../text/input.js';

/** The fields that a new row has room for. */
export const INITIAL_COLUMNS = 32;

/** One row's fields as spans of UTF-8 bytes. A table reuses one row, so reading makes no garbage. */
export class Row {
  bytes: Buffer = Buffer.alloc(0);
  starts = new Int32Array(INITIAL_COLUMNS);
  ends = new Int32Array(INITIAL_COLUMNS);
  /** Per field, its value if the table noticed a short plain integer there (no `007`); else -1. */
  integers = new Float64Array(INITIAL_COLUMNS).fill(-1);
  count = 0;
  line = 0;

  isEmpty(column: number): boolean {
    return this.starts[column] === this.ends[column];
  }

  text(column: number): string {
    return this.bytes.toString('utf8', this.starts[column], this.ends[column]);
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, column) => this.text(column));
  }

  /** Loads a field into `key`. An empty one is an error, whose message calls it `what`. */
  id(column: number, key: IdKey, what: string): IdKey {
    const integer = this.integers[column];
    if (integer >= 0) return key.setNumber(integer, integer / 2 ** 32);
    if (this.isEmpty(column)) throw new InputError(`The ${what} is missing.`);
    return key.setBytes(this.bytes, this.starts[column], this.ends[column]);
  }

  /** The same as a string. */
  name(column: number, what: string): string {
    if (this.isEmpty(column)) throw new InputError(`The ${what} is missing.`);
    return this.text(column);
  }

  /** The number of fields up to the last that is not empty. */
  filled(): number {
    let count = this.count;
    while (count > 0 && this.isEmpty(count - 1)) count--;
    return count;
  }

  /** Fills the row for a format that has its fields as strings. */
  load(fields: readonly string[], line: number): this {
    this.reserve(fields.length);
    const text = fields.join('');
    this.bytes = Buffer.from(text);
    const isAscii = this.bytes.length === text.length;
    if (!isAscii) this.bytes = Buffer.concat(fields.map((field) => Buffer.from(field)));
    let at = 0;
    fields.forEach((field, column) => {
      this.starts[column] = at;
      this.ends[column] = at += isAscii ? field.length : Buffer.byteLength(field);
    });
    this.count = fields.length;
    this.line = line;
    return this;
  }

  /** Adds empty fields up to `count`. */
  pad(count: number): void {
    this.reserve(count);
    for (; this.count < count; this.count++) {
      this.starts[this.count] = this.ends[this.count] = 0;
      this.integers[this.count] = -1;
    }
  }

  reserve(columns: number): void {
    if (columns <= this.starts.length) return;
    this.starts = grown(this.starts, columns);
    this.ends = grown(this.ends, columns);
    this.integers = grown(this.integers, columns, -1);
  }

  /** Makes one field of `column` and the `surplus` fields after it. */
  join(column: number, surplus: number): void {
    this.ends.copyWithin(column, column + surplus);
    this.starts.copyWithin(column + 1, column + 1 + surplus);
    this.integers.copyWithin(column + 1, column + 1 + surplus)[column] = -1;
    this.count -= surplus;
  }
}

/** What a reader asks of a table's rows. */
export interface Shape {
  /** The columns that it reads; a table need not fill the others. */
  readonly used: readonly number[];
  /** Surplus fields are part of this column. */
  readonly unquotedColumn?: number;
  /** Rows may have more or fewer fields than the first. */
  readonly isRagged?: boolean;
}

/** Rows with columns, whatever the syntax: delimited text, JSON records, a log or Parquet. */
export interface Table {
  readonly input: Input;
  /** Absent where the file has no header. */
  readonly names?: readonly string[];
  /** The names are the format's own, not the file's. */
  readonly hasFixedNames?: boolean;
  readonly width: number;
  readonly delimiter?: string;
  /** The first rows, from which the columns' meaning and number format are detected. */
  readonly sample: readonly (readonly string[])[];
  /** Visits every row, once. An InputError from `visit` makes it a bad row. */
  scan(shape: Shape, visit: (row: Row) => void): Promise<void>;
}

export const SAMPLE_ROWS = 200;

/** The values that the sample has in a column. */
export function sampleOf({ sample }: Pick<Table, 'sample'>, column: number): string[] {
  return sample.map((row) => row[column] ?? '').filter((value) => value !== '');
}

/** A column as the user would name it: by its header, else by its position from 1. */
export function labelOf({ names }: Table, column: number): string | number {
  return names?.[column] || column + 1;
}

const MAX_REMEMBERED = 12;

/** Tests a column of few distinct values, without making a string for each row. */
export function valueTest(column: number, test: (text: string) => boolean): (row: Row) => boolean {
  const known: { value: Buffer; passes: boolean }[] = [];
  return (row) => {
    const { bytes } = row;
    const start = row.starts[column];
    const length = row.ends[column] - start;
    for (const { value, passes } of known) {
      if (value.length !== length) continue;
      let at = 0;
      while (at < length && value[at] === bytes[start + at]) at++;
      if (at === length) return passes;
    }
    const text = row.text(column);
    const passes = test(text);
    if (known.length < MAX_REMEMBERED) known.push({ value: Buffer.from(text), passes });
    return passes;
  };
}

/** Whether more than half of `values` pass, so that a few bad rows do not mislead. */
export function mostly<T>(values: readonly T[], passes: (value: T) => boolean): boolean {
  return 2 * values.filter(passes).length > values.length;
}
