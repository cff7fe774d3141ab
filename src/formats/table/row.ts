import { InputError } from '../../core/errors.js';
import type { IdKey } from '../spool/id-key.js';
import type { Input } from '../text/input.js';

/** One row's fields as spans of UTF-8 bytes. A table reuses one row, so reading makes no garbage. */
export class Row {
  bytes: Buffer = Buffer.alloc(0);
  starts = new Int32Array(32);
  ends = new Int32Array(32);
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

  /** Loads a field into `key`. An empty one is a fault, which `what` helps to name. */
  id(column: number, key: IdKey, what: string): IdKey {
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
    if (fields.length > this.starts.length) {
      this.starts = new Int32Array(fields.length);
      this.ends = new Int32Array(fields.length);
    }
    const text = fields.join('');
    if (3 * text.length > this.bytes.length) this.bytes = Buffer.alloc(6 * text.length);
    const isAscii = this.bytes.write(text) === text.length;
    let at = 0;
    fields.forEach((field, column) => {
      this.starts[column] = at;
      this.ends[column] = at += isAscii ? field.length : this.bytes.write(field, at);
    });
    this.count = fields.length;
    this.line = line;
    return this;
  }
}

/** Rows with columns, whatever the syntax: delimited text, JSON records or a log. */
export interface Table {
  readonly input: Input;
  /** Absent where the file has no header. */
  readonly names?: readonly string[];
  readonly width: number;
  readonly delimiter?: string;
  /** The first rows, from which the columns' meaning and spelling are told. */
  readonly sample: readonly (readonly string[])[];
  /**
   * Visits every row, once; each has at least the `needed` first columns. An InputError from
   * `visit` makes it a bad row. Surplus fields are a fault, or else part of the column `wide`.
   */
  scan(shape: { needed: number; wide?: number }, visit: (row: Row) => void): Promise<void>;
}

export const SAMPLE_ROWS = 200;

/** The values that the sample has in a column. */
export function sampleOf({ sample }: Pick<Table, 'sample'>, column: number): string[] {
  return sample.map((row) => row[column] ?? '').filter((value) => value !== '');
}

/** Whether more than half of `values` pass, so that a few bad rows do not mislead. */
export function mostly<T>(values: readonly T[], passes: (value: T) => boolean): boolean {
  return 2 * values.filter(passes).length > values.length;
}
