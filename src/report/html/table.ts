import { max } from 'd3-array';
import { counted } from '../../core/units.js';
import { markup, type Fragment, type Markup } from '../markup.js';
import {
  meanOf,
  measures,
  DisplayUnit,
  type Figure,
  type Measure,
  type FigureValue,
} from '../measures.js';
import { note } from './blocks.js';

export interface Column<Row> {
  /** The heading, and a cell for each row. It sees all rows at once to choose their unit. */
  cells(rows: readonly Row[]): { heading: Markup; cells: Markup[] };
}

export function textColumn<Row>(heading: string, textOf: (row: Row) => Fragment): Column<Row> {
  return {
    cells: (rows) => ({
      heading: markup`<th class="text"><span>${heading}</span></th>`,
      cells: rows.map((row) => markup`<td class="text"><span>${textOf(row)}</span></td>`),
    }),
  };
}

interface NumberOptions<Row> {
  /** Stands for the measure's label. */
  readonly heading?: Fragment;
  /** For columns that share one. */
  readonly unit?: DisplayUnit;
  /** For a difference: what it is a difference of, whose unit and decimals it takes. */
  readonly of?: (row: Row) => FigureValue;
  /** Says why a row has no value. */
  readonly missing?: (row: Row) => string | undefined;
}

/** Values in one unit, which the heading names, each with its interval. */
export function numberColumn<Row>(
  { label, kind }: Measure,
  valueOf: (row: Row) => FigureValue,
  options: NumberOptions<Row> = {},
): Column<Row> {
  return {
    cells: (rows) => {
      const values = rows.map(valueOf);
      const { of, heading = label, missing } = options;
      const wholes = of ? rows.map(of) : [];
      const unit = options.unit ?? new DisplayUnit(kind, of ? wholes : values);
      const intervals = values.map((value, index) => unit.interval(value, wholes[index]));
      // Intervals of one width keep the means below one another.
      const width = max(intervals, ({ length }) => length) ?? 0;
      const cells = values.map((value, index) => {
        const reason = meanOf(value) === null && missing?.(rows[index]);
        if (reason) return markup`<td><small>${reason}</small></td>`;
        const interval =
          width > 0 && markup` <small style="width:${width}ch">${intervals[index]}</small>`;
        return markup`<td>${unit.digits(value, wholes[index])}${interval}</td>`;
      });
      return { heading: markup`<th>${heading}${unit.symbol && ` (${unit.symbol})`}</th>`, cells };
    },
  };
}

export function figureColumns<Name extends Figure>(
  ...figures: readonly Name[]
): Column<Readonly<Record<Name, FigureValue>>>[] {
  return figures.map((figure) => numberColumn(measures[figure], (row) => row[figure]));
}

const MAX_ROWS = 2000;
/** A longer table scrolls within the page. */
const LONG_TABLE = 16;
/** With more columns, a table is spread over the page's width. */
const MANY_COLUMNS = 5;

export function table<Row>(
  rows: readonly Row[],
  columns: readonly (Column<NoInfer<Row>> | false)[],
): Markup {
  const shown = rows.slice(0, MAX_ROWS);
  const built = columns.flatMap((column) => (column ? column.cells(shown) : []));
  const lines = shown.map((_, row) => markup`<tr>${built.map(({ cells }) => cells[row])}</tr>\n`);
  const rest = rows.length - shown.length;
  return markup`<div class="table${rows.length > LONG_TABLE && ' long'}" tabindex="0"><table${built.length > MANY_COLUMNS && markup` class="many"`}>
<thead><tr>${built.map(({ heading }) => heading)}</tr></thead>
<tbody>\n${lines}</tbody></table></div>
${rest > 0 && note(`And ${counted(rest, 'more row')}; see results.json.`)}`;
}
