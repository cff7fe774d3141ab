import { counted } from '../../core/units.js';
import { option, warnAbout, type RequestTraceOptions } from '../options.js';
import { findColumn } from '../table/columns.js';
import { locate, type Layout } from '../table/layouts.js';
import { labelOf, sampleOf, valueTest, type Row, type Table } from '../table/row.js';

interface Rule {
  readonly columns: readonly number[];
  readonly passes: (row: Row) => boolean;
  /** A row that fails is a request all the same. */
  readonly keeps?: boolean;
  /** Takes the number of rows that failed. */
  readonly warning?: (count: number) => string;
}

/** Other tables have a `status` or a `method` too. */
const HTTP_VALUE = /^([1-5]\d\d|GET|HEAD|POST|PUT)$/;

/** Says which rows are requests: by the user's `where`, and by what the layout knows of the rest. */
export class RowFilter {
  /** Those that it reads; none if it keeps every row. */
  readonly columns: readonly number[];
  private readonly rules: readonly Rule[];
  private readonly failures: Float64Array;

  constructor(
    private readonly table: Table,
    layout: Layout | undefined,
    content: number,
    where: RequestTraceOptions['where'],
  ) {
    const wanted = Object.entries(where ?? {}).map(([name, values]) =>
      oneOf(findColumn(table, name), [values].flat().map(String)),
    );
    const only = layout?.only && onlyRule(table, layout.only);
    this.rules = [
      !wanted.some(({ columns }) => columns[0] === only?.columns[0]) && only,
      layout?.isLog && urlRule(content),
      layout?.markers !== undefined && markerRule(content, layout.markers),
      ...wanted,
      layout && !where && readsRule(table, layout),
    ].flatMap((rule) => rule || []);
    this.columns = this.rules.flatMap(({ columns }) => columns);
    this.failures = new Float64Array(this.rules.length);
  }

  keeps(row: Row): boolean {
    const { rules } = this;
    for (let at = 0; at < rules.length; at++) {
      if (rules[at].passes(row)) continue;
      this.failures[at]++;
      if (!rules[at].keeps) return false;
    }
    return true;
  }

  report(): void {
    this.rules.forEach(({ warning }, at) => {
      if (warning && this.failures[at] > 0) warnAbout(this.table.input, warning(this.failures[at]));
    });
  }
}

function oneOf(column: number, values: readonly string[]): Rule {
  const set = new Set(values);
  return { columns: [column], passes: valueTest(column, (text) => set.has(text)) };
}

function onlyRule(table: Table, only: NonNullable<Layout['only']>): Rule | undefined {
  const column = locate(table, only.column);
  if (column === undefined) return undefined;
  return {
    columns: [column],
    passes: valueTest(column, (text) => only.values.test(text)),
    warning: (count) =>
      `Left out ${counted(count, 'row')} with ${only.others}. To choose the rows yourself, set ${option('where')} for the column ${labelOf(table, column)}.`,
  };
}

function urlRule(content: number): Rule {
  return {
    columns: [content],
    passes: (row) => !row.isEmpty(content),
    warning: (count) => `Left out ${counted(count, 'line')} on which the client asked for no URL.`,
  };
}

function markerRule(content: number, markers: string): Rule {
  const isMarker = new Uint8Array(256);
  for (const byte of Buffer.from(markers)) isMarker[byte] = 1;
  return {
    columns: [content],
    passes({ bytes, starts, ends }) {
      for (let at = starts[content]; at < ends[content]; at++)
        if (!isMarker[bytes[at]]) return true;
      return false;
    },
    warning: (count) => `Left out ${counted(count, 'line')} with a marker such as * and no id.`,
  };
}

function readsRule(table: Table, { reads = {}, isLog }: Layout): Rule | undefined {
  const parts = Object.entries(reads).flatMap(([name, values]) => {
    const column = locate(table, name);
    if (column === undefined) return [];
    if (isLog && !sampleOf(table, column).some((text) => HTTP_VALUE.test(text))) return [];
    const settings = values.map((value) => `${labelOf(table, column)}=${value}`);
    return [{ ...oneOf(column, values), settings }];
  });
  if (parts.length === 0) return undefined;
  const what = isLog
    ? 'another method than GET or another status than 200'
    : 'another operation than a read';
  return {
    columns: parts.flatMap(({ columns }) => columns),
    passes:
      parts.length === 1 ? parts[0].passes : (row) => parts.every(({ passes }) => passes(row)),
    keeps: true,
    warning: (count) =>
      `Every line counts as a request, including ${counted(count, 'line')} with ${what}. To leave those out, set ${option('where')} to ${parts.flatMap(({ settings }) => settings).join(',')}.`,
  };
}
