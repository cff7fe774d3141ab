import { InputError } from '../../core/errors.js';
import { hasFields } from '../checks/columns.js';
import { option, type FileOptions } from '../options.js';
import type { Input } from '../text/input.js';
import { headBlock } from '../text/lines.js';
import { isKnownName, plainName } from './column-names.js';
import { mostly, SAMPLE_ROWS } from './row.js';
import { SPACES, Splitter, WHOLE_LINE } from './splitter.js';

/** How a delimited file is laid out. */
export interface Dialect {
  readonly delimiter: string;
  readonly names?: readonly string[];
  readonly width: number;
  /** Titles and the header lie above this line. */
  readonly firstLine: number;
  readonly sample: readonly (readonly string[])[];
}

interface SampleRow {
  readonly fields: readonly string[];
  readonly line: number;
  readonly nextLine: number;
}

/** Where two fit equally well, the earlier is the likelier: a comma may be a decimal comma. */
const DELIMITERS = ['\t', '::', ';', ',', '|', SPACES];
export const DELIMITER_NAMES = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', SPACES],
  ['comma', ','],
  ['semicolon', ';'],
  ['none', WHOLE_LINE],
]);
const MAX_TITLE_ROWS = 50;
/** These hold numbers, so they would not pass for a title. */
const GEOLIFE_PREAMBLE_LINES = 6;

/** A number, a date or a time of day, and so not a column's name. */
const isValue = (field: string): boolean => /^[+-]?[.,]?\d[\d.,:/ TZeE+-]*$/.test(field);
const isComment = ({ fields }: SampleRow): boolean => fields[0].startsWith('#');

/** Sniffs the delimiter and the header from the first rows. */
export function dialectOf(input: Input): Dialect {
  const { options, head } = input;
  if (/^$|["\d\r\n]/.test(options.delimiter ?? ',')) {
    throw new InputError(
      `${option('delimiter')} must be tab, space, none, or characters other than digits and quotes.`,
    );
  }
  const given = options.delimiter ?? /^"?sep=(.)"?[\r\n]/.exec(head.toString('utf8', 0, 12))?.[1];
  if (given !== undefined) return tryDelimiter(input, DELIMITER_NAMES.get(given) ?? given);
  const tried = DELIMITERS.filter((delimiter) => head.includes(delimiter)).map((delimiter) =>
    tryDelimiter(input, delimiter),
  );
  const best = tried.reduce<Scored | undefined>(
    (a, b) => (b.score > (a?.score ?? 0) ? b : a),
    undefined,
  );
  if (best) return best;
  const ragged =
    options.format?.toLowerCase() !== 'ids' && tried.find(({ sample }) => hasFields(sample));
  if (!ragged) return tryDelimiter(input, WHOLE_LINE);
  return {
    ...ragged,
    width: Math.max(ragged.width, ...ragged.sample.map((fields) => fields.length)),
  };
}

interface Scored extends Dialect {
  /** Positive if the rows make a table. */
  readonly score: number;
}

function tryDelimiter(input: Input, delimiter: string): Scored {
  const rows = firstRows(input, delimiter);
  const usualWidth = commonest(
    rows.filter((row) => !isComment(row)).map((row) => row.fields.length),
  );
  const named = namedHeader(rows, usualWidth, input.options);
  const top = named ?? topRow(rows, usualWidth, input.options);
  const hasHeader =
    input.options.header ?? (named !== undefined || isUnknownHeader(rows.slice(top)));
  const header = hasHeader ? rows.at(top) : undefined;
  const width = header?.fields.length ?? usualWidth;
  const body = rows.slice(header ? top + 1 : top);
  const sample = body.filter((row) => !isComment(row)).map((row) => row.fields);

  const fitting = sample.filter((fields) => fields.length === width).length / (sample.length || 1);
  // Dates and names hold spaces too, so spaces have to do better than the others.
  const penalty = delimiter === SPACES ? 0.8 : 0.3;
  const isNamed =
    named !== undefined && (fitting > 0 || sample.length === 0 || delimiter !== SPACES);
  const evidence = (isNamed ? 2 : 0) + fitting - penalty;
  return {
    delimiter,
    names: header?.fields.map((name, column) => (column === 0 ? name.replace(/^#\s*/, '') : name)),
    width,
    firstLine: header?.nextLine ?? body.at(0)?.line ?? Infinity,
    sample,
    score: width > 1 ? evidence : 0,
  };
}

function firstRows(input: Input, delimiter: string): SampleRow[] {
  const bytes = headBlock(input);
  const splitter = new Splitter(delimiter);
  const { row } = splitter;
  const rows: SampleRow[] = [];
  let at = 0;
  const preamble =
    bytes.toString('latin1', 0, 18) === 'Geolife trajectory' ? GEOLIFE_PREAMBLE_LINES : 0;
  while (at < bytes.length && splitter.line <= preamble) at = splitter.skipLine(bytes, at);
  while (at < bytes.length && rows.length < SAMPLE_ROWS) {
    const next = splitter.split(bytes, at);
    at = next < 0 ? splitter.skipLine(bytes, at) : next;
    if (next < 0 || row.filled() === 0) continue;
    const fields = row.texts();
    if (delimiter === SPACES && fields[0] === '#' && fields.length > 1) {
      fields.splice(0, 2, `#${fields[1]}`);
    }
    rows.push({ fields, line: row.line, nextLine: splitter.line });
  }
  return rows;
}

/** The most frequent value; of several, the largest. */
function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a, timesA], [b, timesB]) => timesB - timesA || b - a).at(0)?.[0] ?? 0;
}

/** The first row with names that we know, or that the user gave, for at least two columns. */
function namedHeader(
  rows: readonly SampleRow[],
  width: number,
  options: FileOptions,
): number | undefined {
  if (options.header === false) return undefined;
  const given = Object.values(options.columns ?? {}).map((name) => plainName(String(name)));
  const isName = (field: string): boolean => isKnownName(field) || given.includes(plainName(field));
  for (const [index, row] of rows.slice(0, MAX_TITLE_ROWS).entries()) {
    const { fields } = row;
    const names = new Set(
      fields.filter((field) => field !== '' && !isValue(field) && isName(field)),
    );
    const values = fields.filter(isValue).length;
    // A sentence in a comment or a title may hold such words too, but it has another width.
    const fits = fields.length === width || (names.size * 2 > fields.length && !isComment(row));
    if (names.size >= 2 + values && fits) return index;
    const isData = values > 0 && fields.length === width && width > 2 && !fields.includes('');
    if (isData && !isComment(row)) break;
  }
  return undefined;
}

/** The first row after comments and titles. */
function topRow(rows: readonly SampleRow[], width: number, options: FileOptions): number {
  const isTitle = (row: SampleRow): boolean => {
    if (width === 1) return /^#( |$)/.test(row.fields[0]);
    const filled = row.fields.filter((field) => field !== '');
    const isNarrow = row.fields.length < width || (filled.length === 1 && options.header !== true);
    return isComment(row) || (isNarrow && !filled.some(isValue));
  };
  return Math.max(
    0,
    rows.findIndex((row) => !isTitle(row)),
  );
}

/** Whether the first row is words alone, above numbers or under a name that we know. */
function isUnknownHeader([first, ...rest]: readonly SampleRow[]): boolean {
  if (first === undefined || first.fields.some(isValue)) return false;
  return first.fields.some((name, column) => {
    const below = rest.map(({ fields }) => fields[column] ?? '');
    if (name === '' || below.includes(name)) return false;
    if (name.length > 1 && isKnownName(name)) return true;
    return first.fields.length > 1
      ? mostly(below, isValue)
      : below.length > 20 && below.every(isValue);
  });
}
