import { InputError } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import { LIMITS } from '../limits.js';
import { option, warnAbout } from '../options.js';
import { BadRows } from '../text/bad-rows.js';
import type { Input } from '../text/input.js';
import { lineBlocks } from '../text/lines.js';
import { DELIMITER_NAMES, dialectOf, type Dialect } from './dialect.js';
import type { Row, Shape, Table } from './row.js';
import { Splitter } from './splitter.js';

const HASH = 0x23;
const SPACE = 0x20;

/** CSV, and text with any other delimiter. */
export function open(input: Input): Table {
  const dialect = dialectOf(input);
  const name = [...DELIMITER_NAMES].find(([, delimiter]) => delimiter === dialect.delimiter)?.[0];
  input.context.found?.({ delimiter: name ?? dialect.delimiter });
  return {
    ...dialect,
    input,
    scan: (shape, visit) => new Scan(input, dialect, shape, visit).run(),
  };
}

class Scan {
  private readonly splitter: Splitter;
  private readonly badRows: BadRows;
  private readonly needed: number;
  private hasWarnedOfLongValue = false;

  constructor(
    private readonly input: Input,
    private readonly dialect: Dialect,
    private readonly shape: Shape,
    private readonly visit: (row: Row) => void,
  ) {
    this.splitter = new Splitter(dialect.delimiter);
    this.badRows = new BadRows(input);
    this.needed = 1 + Math.max(...shape.used);
  }

  async run(): Promise<void> {
    let rest: Buffer = Buffer.alloc(0);
    for await (const block of lineBlocks(this.input, () => this.splitter.line)) {
      rest = this.visitRows(rest.length > 0 ? Buffer.concat([rest, block]) : block);
      while (rest.length > LIMITS.quotedBytes) rest = this.skipUnclosed(rest);
    }
    while (rest.length > 0) rest = this.skipUnclosed(rest);
    this.badRows.report();
  }

  /** Gives what is left from the first row whose quote does not close in `bytes`. */
  private visitRows(bytes: Buffer): Buffer {
    return bytes.subarray(this.visitClosedRows(bytes));
  }

  private visitClosedRows(bytes: Buffer): number {
    const { splitter, visit } = this;
    const { row } = splitter;
    const { firstLine } = this.dialect;
    const width = Math.max(this.dialect.width, this.needed);
    let at = 0;
    while (at < bytes.length && splitter.line < firstLine) at = splitter.skipLine(bytes, at);
    while (at < bytes.length) {
      const { line } = splitter;
      const startsWithHash = bytes[at] === HASH;
      try {
        const next = splitter.split(bytes, at);
        if (next < 0) break;
        at = next;
        if (splitter.line > line + 1) this.warnOfLongValue(line);
        const isRegular = row.count === width && !startsWithHash && !row.isEmpty(0);
        if (isRegular || this.checkIrregularRow(row, startsWithHash)) visit(row);
      } catch (error) {
        if (!this.repeatsHeader(row, line)) this.badRows.add(error, line);
      }
    }
    return at;
  }

  /** False for a blank row or a comment; throws for a row of the wrong width. */
  private checkIrregularRow(row: Row, startsWithHash: boolean): boolean {
    const { width } = this.dialect;
    const { needed } = this;
    const { unquotedColumn, isRagged } = this.shape;
    const filled = row.filled();
    if (filled === 0) return false;
    // An id may start with # too, so a row that fits the table is a comment only after "# ".
    const isLoneHash = row.ends[0] - row.starts[0] === 1 || row.bytes[row.starts[0] + 1] === SPACE;
    if (startsWithHash && (row.count !== width || isLoneHash)) return false;
    if (isRagged) {
      row.pad(needed);
    } else if (filled > width && unquotedColumn !== undefined) {
      row.join(unquotedColumn, filled - width);
    } else if (filled > width || row.count < needed) {
      const hint =
        filled > width
          ? ` A value that holds the delimiter needs quotes, and ${option('delimiter')} sets another.`
          : '';
      throw new InputError(
        `This row has ${counted(row.count, 'field')}, but the table has ${counted(width, 'column')}.${hint}`,
      );
    }
    return true;
  }

  /** Files that were joined end to end repeat their header. */
  private repeatsHeader(row: Row, line: number): boolean {
    const { names } = this.dialect;
    if (row.line !== line || row.count !== names?.length) return false;
    return names.every((name, column) => row.text(column).trim() === name);
  }

  private skipUnclosed(bytes: Buffer): Buffer {
    const { splitter } = this;
    this.badRows.add(new InputError('A quote opens here and never closes.'), splitter.line);
    return this.visitRows(bytes.subarray(splitter.skipLine(bytes, 0)));
  }

  /** Two stray quotes would swallow the rows between them without a trace. */
  private warnOfLongValue(line: number): void {
    if (this.hasWarnedOfLongValue) return;
    this.hasWarnedOfLongValue = true;
    const warning = `A quoted value runs on to line ${this.splitter.line - 1}. If these lines are separate rows, remove the stray quote.`;
    warnAbout(this.input, warning, line);
  }
}
