import { isUtf8 } from 'node:buffer';
import { readSync, fstatSync } from 'node:fs';
import {
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type AsyncBuffer,
  type SchemaTree,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { range } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { BadRows } from '../text/bad-rows.js';
import { wholeBytes } from '../text/document.js';
import type { Input } from '../text/input.js';
import { isObject } from '../text/json.js';
import { Row, SAMPLE_ROWS, type Table } from './row.js';

interface Column {
  /** From a top-level column down through its structs. */
  readonly path: readonly string[];
  /** `Z`, unless its timestamps are wall-clock times. */
  readonly zone: string;
}

/** A timestamp as ISO 8601 without a zone, to the digit: a Date would drop the microseconds. */
class Timestamp {
  readonly text: string;

  constructor(ticks: bigint, digits: number) {
    const perSecond = 10n ** BigInt(digits);
    const fraction = ((ticks % perSecond) + perSecond) % perSecond;
    const date = new Date(1000 * Number((ticks - fraction) / perSecond));
    this.text = `${(date.toJSON() ?? '').slice(0, 19)}.${String(fraction).padStart(digits, '0')}`;
  }
}

const timestamps = (digits: number) => (ticks: bigint | null) =>
  typeof ticks === 'bigint' ? new Timestamp(ticks, digits) : null;
const parsers = {
  timestampFromMilliseconds: timestamps(3),
  timestampFromMicroseconds: timestamps(6),
  timestampFromNanoseconds: timestamps(9),
};

/** Apache Parquet, one row group at a time and only the columns in use. Structs are dotted. */
export async function open(input: Input): Promise<Table> {
  const file = await randomAccess(input);
  const metadata = await withDamageErrors(() => parquetMetadataAsync(file, { parsers }));
  const columns = parquetSchema(metadata).children.flatMap(columnsOf);

  /** Reads rows, and gives a function from a row's number to its fields. */
  const read = async (
    used: readonly number[],
    rowStart: number,
    rowEnd: number,
  ): Promise<(row: number) => string[]> => {
    const tops = [...new Set(used.map((at) => columns[at].path[0]))];
    const values = new Map(tops.map((name) => [name, new Array<unknown>(rowEnd - rowStart)]));
    await withDamageErrors(() =>
      parquetRead({
        ...{ file, metadata, compressors, parsers, rowStart, rowEnd },
        columns: tops,
        utf8: false,
        onChunk({ columnName, columnData, rowStart: first }) {
          const list = values.get(columnName) ?? [];
          const end = Math.min(rowEnd, first + columnData.length);
          for (let row = Math.max(rowStart, first); row < end; row++)
            list[row - rowStart] = columnData[row - first];
        },
      }),
    );
    const lists = columns.map(({ path }, at) => used.includes(at) && values.get(path[0]));
    return (row) =>
      lists.map((list, at) => (list ? textOf(list[row - rowStart], columns[at]) : ''));
  };

  const sampleRows = Math.min(SAMPLE_ROWS, Number(metadata.num_rows));
  const sample = range(sampleRows).map(await read(range(columns.length), 0, sampleRows));
  const scan: Table['scan'] = async ({ used }, visit) => {
    const [row, badRows] = [new Row(), new BadRows(input, 'row')];
    let at = 0;
    for (const group of metadata.row_groups) {
      const end = at + Number(group.num_rows);
      const fieldsOf = await read(used, at, end);
      for (; at < end; at++) {
        try {
          visit(row.load(fieldsOf(at), at + 1));
        } catch (error) {
          badRows.add(error, at + 1);
        }
      }
      // The reads block, so without a turn of the event loop Ctrl-C would go unheard.
      await new Promise(setImmediate);
    }
    badRows.report();
  };
  const names = columns.map(({ path }) => path.join('.'));
  // As in JSON, no number has a decimal comma.
  return { input, names, width: names.length, delimiter: ',', sample, scan };
}

function columnsOf({ element, children, path }: SchemaTree): Column[] {
  const type = element.logical_type;
  if (children.length > 0 && !type && !element.converted_type) return children.flatMap(columnsOf);
  return [{ path, zone: type?.type === 'TIMESTAMP' && !type.isAdjustedToUTC ? '' : 'Z' }];
}

function textOf(value: unknown, column: Column, depth = 1): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  if (typeof value === 'number') return Number.isNaN(value) ? '' : String(value);
  if (value instanceof Timestamp) return value.text + column.zone;
  if (value instanceof Date) return (value.toJSON() ?? '').slice(0, 10);
  if (value instanceof Uint8Array)
    return Buffer.from(value).toString(isUtf8(value) ? 'utf8' : 'hex');
  if (Array.isArray(value)) return value.map((item) => textOf(item, column, depth)).join(' ');
  return isObject(value) ? textOf(value[column.path[depth]], column, depth + 1) : '';
}

/** The index lies at the end, so a pipe or a packed file has to be read whole. */
async function randomAccess(input: Input): Promise<AsyncBuffer> {
  const { descriptor } = input;
  const stats = descriptor === undefined ? undefined : fstatSync(descriptor);
  if (descriptor === undefined || !stats?.isFile())
    return new Uint8Array(await wholeBytes(input)).buffer;
  return {
    byteLength: stats.size,
    slice(start, end = stats.size) {
      const bytes = new Uint8Array(Math.min(end, stats.size) - start);
      readSync(descriptor, bytes, 0, bytes.length, start);
      return bytes.buffer;
    },
  };
}

async function withDamageErrors<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw new InputError(
      `This Parquet file cannot be read (${(error as Error).message}). If it is cut short, download it again; else save it as CSV.`,
    );
  }
}
