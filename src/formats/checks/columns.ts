// A column's name only makes it a candidate. These checks compare the candidates' first values.
import { quote } from '../../core/errors.js';
import { option } from '../options.js';
import { plainName } from '../table/column-names.js';
import { looksLikeDate, looksLikeTimeOfDay } from '../table/dates.js';
import { labelOf, mostly, sampleOf, type Table } from '../table/row.js';
import { isUnixTime, roughSeconds } from './times.js';

/** What logs and exports write for no value. */
export const PLACEHOLDER = /^(-|null|none|n\/?a|nan|\\N)$/i;

interface Doubt {
  /** Completes "because the column". */
  readonly reason: string;
  /** Enough to prefer another column, but not to warn where there is none. */
  readonly isSlight?: boolean;
}

interface Check {
  doubt(values: readonly string[], name: string): Doubt | false;
  /** Whether a column may take the place of one in doubt. */
  suits?(values: readonly string[]): boolean;
  /** The same, for a column whose name is no synonym. */
  showsItself?(values: readonly string[], name: string): boolean;
  /** Whether taking either column gives the same result. */
  readonly agree: (a: readonly string[], b: readonly string[]) => boolean;
}

const isNumber = (text: string): boolean => /^[+-]?[.,]?\d/.test(text);
const distinct = (values: readonly string[]): number => new Set(values).size;
const repeats = (values: readonly string[]): boolean => distinct(values) < values.length;
const areEqual: Check['agree'] = (a, b) => a.every((value, row) => value === b[row]);
const isInstant = (text: string): boolean => looksLikeDate(text) || isUnixTime(Number(text));

/** A clock runs one way, bar a few late rows. A duration goes up and down. */
function wavers(values: readonly string[]): boolean {
  const times = values.map(roughSeconds);
  const steps = times.slice(1).map((time, row) => Math.sign(time - times[row]));
  const count = (sign: number): number => steps.filter((step) => step === sign).length;
  return steps.length > 0 && Math.min(count(1), count(-1)) >= steps.length / 4;
}

const TIME: Check = {
  doubt(values, name) {
    if (mostly(values, (text) => isInstant(text) || looksLikeTimeOfDay(text))) return false;
    if (!mostly(values, isNumber)) return { reason: 'holds no times', isSlight: true };
    const isDuration =
      wavers(values) || (name === 'requesttime' && values.every((text) => parseFloat(text) < 1));
    const isSlight = ['time', 'timestamp'].includes(name);
    return isDuration && { reason: 'looks like a duration, not a clock', isSlight };
  },
  suits: (values) => !wavers(values),
  showsItself: (values) => mostly(values, isInstant) && !wavers(values),
  agree: (a, b) =>
    !a.some((text, row) => Math.abs(roughSeconds(text) - roughSeconds(b[row] ?? '')) >= 1),
};

const ID: Check = {
  doubt: (values, name) =>
    name === 'id' && !repeats(values) && { reason: 'never repeats', isSlight: true },
  suits: repeats,
  agree: (a, b) =>
    areEqual(a, b) ||
    (repeats(a) && a.every((value, row) => a.indexOf(value) === b.indexOf(b[row]))),
};

const NAMES_CONTENT =
  /^(?!.*refer).*(ur[li]|path|(content|object|item|video|movie|file|track|song|page|product)(id|name|title|hash|key))$/;

/** Users in a first time step may be numbered in order, but requested contents hardly are. */
const CONTENT: Check = {
  ...ID,
  doubt(values, name) {
    const isVague = ['id', 'key'].includes(name);
    const counts = name !== 'content' && values.every((value, row) => +value === +values[0] + row);
    if (counts && values.length >= (isVague ? 3 : 20))
      return { reason: 'numbers the rows', isSlight: !isVague };
    return ID.doubt(values, name);
  },
  showsItself: (values, name) => NAMES_CONTENT.test(name) && distinct(values) > 1,
};

const SIZE: Check = {
  doubt(values) {
    if (!mostly(values, isNumber)) return { reason: 'holds no numbers' };
    if (values.some((text) => text.startsWith('-') && isNumber(text)))
      return { reason: 'has negative values', isSlight: true };
    return values.every((text) => +text === 0) && { reason: 'is always 0', isSlight: true };
  },
  agree: areEqual,
};

const ANY: Check = { doubt: () => false, agree: areEqual };

/** By kind of file and role. In a list of sites or contents, ids may well number the rows. */
const CHECKS: Partial<Record<string, Check>> = {
  'requests time': TIME,
  'requests content': CONTENT,
  'requests user': { ...ANY, agree: ID.agree },
  'requests size': SIZE,
  'mobility time': TIME,
  'mobility user': ID,
  'demand content': ID,
  'contents size': SIZE,
};

export interface Choice {
  readonly column?: number;
  /** Why the name alone did not decide. */
  readonly remark?: string;
  /** Other columns that fit as well. */
  readonly rivals: readonly number[];
}

/**
 * @param named The columns that are named as `role`, the likeliest first.
 * @param unnamed Those that may be taken for their values alone.
 */
export function chooseColumn(
  table: Table,
  kind: string,
  role: string,
  named: readonly number[],
  unnamed: readonly number[],
): Choice {
  const check = CHECKS[`${kind} ${role}`] ?? ANY;
  const valuesOf = (column: number): string[] =>
    sampleOf(table, column).filter((value) => !PLACEHOLDER.test(value));
  const nameOf = (column: number): string => plainName(table.names?.[column] ?? '');
  const doubtOf = (column: number): Doubt | false =>
    valuesOf(column).length === 0
      ? { reason: 'is empty', isSlight: true }
      : check.doubt(valuesOf(column), nameOf(column));
  const [first, ...others] = named;
  const sound = others.filter((column) => !doubtOf(column));
  const doubt = named.length > 0 && doubtOf(first);
  if (named.length > 0 && !doubt) {
    const rivals = sound.filter((column) => !check.agree(valuesOf(first), valuesOf(column)));
    return { column: first, rivals };
  }

  // Against a grave doubt or an empty column, any sound one will do.
  const isLenient = doubt && (!doubt.isSlight || valuesOf(first).length === 0);
  const better =
    sound.find((column) => check.suits?.(valuesOf(column)) !== false) ??
    (isLenient ? sound.at(0) : undefined) ??
    // An id that never repeats in the first rows is too common to look further.
    (doubt && !isLenient && check !== TIME
      ? undefined
      : unnamed.find((column) => check.showsItself?.(valuesOf(column), nameOf(column))));
  if (!doubt) return { column: better, rivals: [] };
  const [name, setting] = [
    quote(String(labelOf(table, first))),
    `${role}=${labelOf(table, first)}`,
  ];
  if (better !== undefined) {
    const remark = `The ${role} is taken from ${quote(String(labelOf(table, better)))}, because ${name} ${doubt.reason}. To take that after all, set ${option('columns')} to ${setting}.`;
    return { column: better, remark, rivals: [] };
  }
  const remark = `The ${role} is taken from ${name}, though that ${doubt.reason}. Name the right column, or confirm this one: set ${option('columns')} to ${setting}.`;
  return { column: first, remark: doubt.isSlight ? undefined : remark, rivals: [] };
}

/** The column of days beside one of times of day, whatever its name. */
export function dateBeside(table: Table, column: number): number | undefined {
  return [column - 1, column + 1].find((other) => {
    const values = sampleOf(table, other);
    return mostly(values, (text) => looksLikeDate(text) && !text.includes(':')) && !wavers(values);
  });
}

/** For a table in which each row is read as one request. */
export function doubtOfSingleRequests(table: Table): string | undefined {
  const name = table.names?.find(
    (header, column) =>
      /^(count|(num|n)?requests|requestcount|views)$/.test(plainName(header)) &&
      sampleOf(table, column).some((text) => +text > 1),
  );
  return (
    name &&
    `Each row is one request. If it stands for as many as ${quote(name)} says, set ${option('columns')} to count=${name}; if not, to count=none.`
  );
}

/** A spreadsheet's sum under a table; rounded figures add up only nearly. */
export function isTotalRow(name: string, value: number, sumAbove: number): boolean {
  return Math.abs(value - sumAbove) <= 0.01 * sumAbove && /^(grand )?(total|sum):?$/i.test(name);
}

/** Whether rows of unequal width still have fields: some place holds a number in nearly all. */
export function hasFields(rows: Table['sample']): boolean {
  const width = Math.min(...rows.map((fields) => fields.length));
  if (rows.length < 2 || width < 2) return false;
  return rows[0]
    .slice(0, width)
    .some((_, at) => rows.filter((fields) => isNumber(fields[at])).length >= 0.9 * rows.length);
}

/** What speaks against reading each whole line as an id. */
export function doubtOfIds(table: Table): string | undefined {
  if (table.input.options.delimiter !== undefined) return undefined;
  const lines = sampleOf(table, 0);
  const words = lines.filter((line) => !/^\d+$/.test(line) && /\w/.test(line));
  const odd = mostly(lines, (line) => /\s/.test(line))
    ? lines.find((line) => /\s/.test(line))
    : words.length <= lines.length / 4
      ? words.at(0)
      : undefined;
  return (
    odd &&
    `Each whole line is taken as an id, even ${quote(odd)}. If the lines have fields, set ${option('delimiter')} and ${option('columns')}; if not, confirm this with ${option('format')} ids.`
  );
}
