import { counted } from '../../core/units.js';
import { LIMITS } from '../limits.js';
import { FileError } from '../text/bad-rows.js';
import { CR, LF } from '../text/lines.js';
import { INITIAL_COLUMNS, Row } from './row.js';

/** As a delimiter, any run of spaces and tabs. */
export const SPACES = ' ';
/** As a delimiter, none: each line is one value. */
export const WHOLE_LINE = '\n';

const QUOTE = 0x22;
const ZERO = 0x30;
const NINE = 0x39;
const UNCLOSED = -1;
const NOT_QUOTED = -2;
/** Space, tab, and the NUL and Ctrl-Z that old exports leave behind. */
const BLANKS = [0x20, 0x09, 0x00, 0x1a];

/** Cuts delimited text into rows, by RFC 4180; blanks around a field are not part of it. */
export class Splitter {
  readonly row = new Row();
  /** The number of the line at which the next row starts. */
  line = 1;
  private readonly delimiter: Buffer;
  private readonly isSpaced: boolean;
  /** By byte value: whether it may end a field, and whether it is trimmed. */
  private readonly stops = new Uint8Array(256);
  private readonly blanks = new Uint8Array(256);
  private readonly quotedColumns: number[] = [];

  constructor(delimiter: string) {
    this.delimiter = Buffer.from(delimiter);
    this.isSpaced = delimiter === SPACES;
    for (const byte of [LF, CR, this.delimiter[0]]) this.stops[byte] = 1;
    if (this.isSpaced) this.stops[0x09] = 1;
    for (const byte of BLANKS) this.blanks[byte] = this.isSpaced || !this.stops[byte] ? 1 : 0;
  }

  /**
   * Loads the row that starts at `at` into `row`, and gives the start of the next. `bytes` ends
   * with a line end. Gives a negative number if a quote is still open there.
   */
  split(bytes: Buffer, at: number): number {
    const { row, stops, blanks } = this;
    const delimiterLength = this.delimiter.length;
    let hasQuotes = false;
    let count = 0;
    let byte: number;
    for (; ; at += delimiterLength) {
      byte = bytes[at];
      while (blanks[byte] === 1) byte = bytes[++at];
      let start = at;
      let end = byte === QUOTE ? this.closingQuote(bytes, at) : NOT_QUOTED;
      let integer = -1;
      if (end === NOT_QUOTED) {
        // Most fields are integers, and reading them here saves a second pass over their bytes.
        let value = 0;
        for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) value = value * 10 + (byte - ZERO);
        const digitsEnd = at;
        while (stops[byte] === 0) byte = bytes[++at];
        if (delimiterLength > 1) while (!this.endsField(bytes, at)) byte = bytes[++at];
        for (end = at; end > start && blanks[bytes[end - 1]] === 1;) end--;
        const isPlain = end - start === 1 || (end > start && bytes[start] !== ZERO);
        if (end === digitsEnd && isPlain && value < 1e15) integer = value;
      } else if (end === UNCLOSED) {
        this.quotedColumns.length = 0;
        return UNCLOSED;
      } else {
        start++;
        at = this.afterBlanks(bytes, end + 1);
        byte = bytes[at];
        hasQuotes = true;
        this.quotedColumns.push(count);
      }
      if (count >= INITIAL_COLUMNS) this.widen(count + 1);
      row.integers[count] = integer;
      row.starts[count] = start;
      row.ends[count++] = end;
      if (byte === LF || byte === CR) break;
    }
    row.bytes = bytes;
    row.count = count;
    row.line = this.line++;
    if (this.isSpaced && row.isEmpty(count - 1) && !hasQuotes) row.count--;
    if (hasQuotes) this.unquote();
    return afterLineEnd(bytes, at);
  }

  /** Passes over the line at `at`, and gives the start of the next. */
  skipLine(bytes: Buffer, at: number): number {
    while (bytes[at] !== LF && bytes[at] !== CR) at++;
    this.line++;
    return afterLineEnd(bytes, at);
  }

  /** A field with more text after its second quote, like `"Weird" Al`, is taken as it is. */
  private closingQuote(bytes: Buffer, opening: number): number {
    for (let at = opening + 1; at < bytes.length; at++) {
      if (bytes[at] !== QUOTE) continue;
      if (bytes[at + 1] === QUOTE) at++;
      else return this.endsField(bytes, this.afterBlanks(bytes, at + 1)) ? at : NOT_QUOTED;
    }
    return UNCLOSED;
  }

  private afterBlanks(bytes: Buffer, at: number): number {
    while (this.blanks[bytes[at]] === 1 && this.stops[bytes[at]] === 0) at++;
    return at;
  }

  private endsField(bytes: Buffer, at: number): boolean {
    const { delimiter } = this;
    if (bytes[at] !== delimiter[0]) return this.stops[bytes[at]] === 1;
    for (let i = 1; i < delimiter.length; i++) if (bytes[at + i] !== delimiter[i]) return false;
    return true;
  }

  /** Halves the doubled quotes in place, and counts the lines inside quotes. */
  private unquote(): void {
    const { bytes, starts, ends } = this.row;
    for (const column of this.quotedColumns) {
      let to = starts[column];
      for (let from = to; from < ends[column]; from++) {
        const byte = (bytes[to++] = bytes[from]);
        if (byte === QUOTE) from++;
        else if (byte === LF || (byte === CR && bytes[from + 1] !== LF)) this.line++;
      }
      ends[column] = to;
    }
    this.quotedColumns.length = 0;
  }

  private widen(columns: number): void {
    if (columns > LIMITS.columns) {
      throw new FileError(
        `A row has more than ${counted(LIMITS.columns, 'column')}, the limit. Check that the file has one record per line.`,
      );
    }
    this.row.reserve(columns);
  }
}

function afterLineEnd(bytes: Buffer, at: number): number {
  return bytes[at] === CR && at + 1 < bytes.length && bytes[at + 1] === LF ? at + 2 : at + 1;
}
