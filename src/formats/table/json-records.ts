import { InputError, quote } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import { LIMITS } from '../limits.js';
import { warnAbout } from '../options.js';
import { parseRequestLine } from '../requests/request-line.js';
import { forEachItem } from '../text/bad-rows.js';
import { wholeText } from '../text/document.js';
import type { Input } from '../text/input.js';
import { isObject, parseJson } from '../text/json.js';
import { forEachLine, headLines } from '../text/lines.js';
import { isKnownName } from './column-names.js';
import { Row, SAMPLE_ROWS, type Table } from './row.js';

type Fields = Map<string, string>;
type EachRecord = (visit: (fields: Fields, line: number) => void) => Promise<void>;

const RECORDS_FOR_NAMES = 2000;

/** JSON Lines, or one JSON array of objects. The keys are the columns; nested ones are dotted. */
export async function open(input: Input): Promise<Table> {
  const lines = headLines(input, RECORDS_FOR_NAMES);
  if (lines.at(0)?.startsWith('[')) return openArray(input);
  let firstError: unknown;
  const first = lines.flatMap((line) => {
    try {
      return [fieldsOf(parseJson(line))];
    } catch (error) {
      firstError ??= error; // The scan reports it, with its line.
      return [];
    }
  });
  if (first.length === 0 && firstError instanceof InputError) throw firstError;
  return tableOf(input, first, (visit) =>
    forEachLine(input, (text, line) => visit(fieldsOf(parseJson(text)), line)),
  );
}

async function openArray(input: Input): Promise<Table> {
  const records = parseJson(await wholeText(input), input.file) as unknown[];
  const first = records.slice(0, RECORDS_FOR_NAMES).filter(isObject).map(fieldsOf);
  return tableOf(input, first, (visit) => {
    forEachItem(input, 'record', records, (record, index) => visit(fieldsOf(record), index + 1));
    return Promise.resolve();
  });
}

function tableOf(input: Input, first: readonly Fields[], eachRecord: EachRecord): Table {
  const keys = new Set(first.flatMap((fields) => [...fields.keys()]));
  const names = [...keys];
  if (names.length > LIMITS.columns) {
    throw new InputError(
      `The records have more than ${counted(LIMITS.columns, 'key')}, the limit. Give every record the same keys.`,
    );
  }
  const valuesOf = (fields: Fields): string[] => names.map((name) => fields.get(name) ?? '');
  const row = new Row();
  const scan: Table['scan'] = (_, visit) =>
    eachRecord((fields, line) => {
      for (const key of fields.keys()) {
        if (keys.has(key) || !isKnownName(key)) continue;
        keys.add(key);
        const warning = `The key ${quote(key)} is not read, because the first records lack it. Add it to the first, as null.`;
        warnAbout(input, warning, line);
      }
      visit(row.load(valuesOf(fields), line));
    });
  // JSON has no decimal commas, and no field of another column may suggest that it has.
  return {
    input,
    names,
    width: names.length,
    delimiter: ',',
    sample: first.slice(0, SAMPLE_ROWS).map(valuesOf),
    scan,
  };
}

function fieldsOf(record: unknown): Fields {
  if (!isObject(record))
    throw new InputError('This is not a JSON object like {"time": 0, "content": "a"}.');
  const fields: Fields = new Map();
  const add = (object: Record<string, unknown>, prefix: string, depth: number): void => {
    if (depth > LIMITS.nesting)
      throw new InputError(`This record is nested more than ${LIMITS.nesting} deep, the limit.`);
    for (const [key, value] of Object.entries(object)) {
      if (isObject(value)) add(value, `${prefix}${key}.`, depth + 1);
      else
        fields.set(
          prefix + key,
          Array.isArray(value) ? value.map(textOf).join(' ') : textOf(value),
        );
    }
  };
  add(record, '', 1);
  // nginx's $request holds the method and the URL, and older Caddy logs the client with its port.
  const [method, url] = parseRequestLine(fields.get('request') ?? '');
  if (url.includes('/')) fields.set('request.method', method).set('request.path', url);
  const address = fields.get('request.remote_addr');
  if (address) fields.set('request.remote_addr', address.replace(/(?<=\]|\.\d+):\d+$/, ''));
  return fields;
}

function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';
}
