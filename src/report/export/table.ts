import { extent, max, sort } from 'd3-array';
import type { Warn } from '../../core/errors.js';
import { csvLine } from '../../formats/output.js';
import type { SweepRow } from '../../study/sweep-results.js';
import { conditionColumns } from '../fairness.js';
import { printable } from '../markup.js';
import { DisplayUnit, halfWidthOf, meanOf, type FigureValue } from '../measures.js';
import { isNumeric, parameterMeasure, type LabelledParameter } from '../sweep-view.js';
import { latexText } from './latex.js';
import type { Selection } from './selection.js';

export type TableFormat = 'markdown' | 'latex' | 'csv';

interface Column {
  readonly label: string;
  /** Absent from a column of text. */
  readonly symbol?: string;
  /** By row, as people read them: a mean, and its interval or nothing. */
  readonly cells: readonly (readonly [text: string, interval?: string])[];
  /** By row, unrounded and in the column's unit. */
  readonly values: readonly (string | FigureValue)[];
}

const NOTE = '± is the half-width of a 95% confidence interval.';

/** A row for each point and policy, and a column for each figure. */
export function tableText(
  { view, figures, labelOf }: Selection,
  format: TableFormat,
  warn: Warn,
): string {
  const keys = sort(view.varying, (index) => index === view.along);
  const rows = sort(
    view.rows,
    ...keys.map((key) => (row: SweepRow) => row.point[key]),
    ({ policy }: SweepRow) => view.policies.indexOf(policy),
  );
  const columns = [
    ...keys.map((key) =>
      keyColumn(
        view.parameters[key],
        rows.map(({ point }) => point[key]),
      ),
    ),
    textColumn(
      'Policy',
      rows.map(({ policy }) => labelOf(policy)),
    ),
    ...figures.map(({ name, label, kind }): Column => {
      const values = rows.map((row): FigureValue => row.figures[name]);
      const unit = new DisplayUnit(kind, values);
      // All get the decimals of the largest, unless that would cost the smallest its digits.
      const [least = 0, most = 0] = extent(values, (value) => Math.abs(meanOf(value) ?? 0) || null);
      const like = most > 0 && most < 10 * least ? most : undefined;
      return {
        label,
        symbol: unit.symbol,
        cells: values.map((value) => [unit.digits(value, like), unit.interval(value, like)]),
        values: values.map((value) => ({
          mean: inUnit(meanOf(value), unit.factor),
          ci95: inUnit(halfWidthOf(value), unit.factor),
        })),
      };
    }),
    ...conditionColumns(rows).map(({ label, text }) => textColumn(label, rows.map(text))),
  ];
  if (format === 'csv') return csv(columns);
  return format === 'latex' ? latex(columns, warn) : markdown(columns);
}

/** Twelve digits are all that the division leaves exact. */
function inUnit(value: number | null, factor: number): number | null {
  return value === null || factor === 1 ? value : Number((value / factor).toPrecision(12));
}

function textColumn(label: string, texts: readonly string[]): Column {
  return { label, cells: texts.map((text) => [text]), values: texts };
}

function keyColumn(parameter: LabelledParameter, indexes: readonly number[]): Column {
  const own = indexes.map((index) => parameter.values[index]);
  if (!isNumeric(parameter))
    return textColumn(
      parameter.label,
      own.map(({ text }) => text),
    );
  const numbers = own.map(({ number }) => number);
  const { label, kind, unit = new DisplayUnit(kind, numbers) } = parameterMeasure(parameter);
  const values = numbers.map((number) => inUnit(number, unit.factor));
  const cells = values.map((value) => [String(Number(value?.toPrecision(7)))] as const);
  return { label, symbol: unit.symbol, cells, values };
}

function headingOf({ label, symbol }: Column): string {
  return symbol ? `${label} (${symbol})` : label;
}

function hasIntervals({ cells }: Column): boolean {
  return cells.some(([, interval]) => interval);
}

/** @param columns Each with its heading first. */
function linesOf<Cell>(columns: readonly (readonly Cell[])[]): Cell[][] {
  return columns[0].map((_, row) => columns.map((cells) => cells[row]));
}

function csv(columns: readonly Column[]): string {
  const fields = columns.flatMap((column) => {
    const { label, values } = column;
    const means = values.map((value) => (typeof value === 'string' ? value : meanOf(value)));
    const own = [headingOf(column), ...means];
    if (typeof values[0] !== 'object') return [own];
    const heading = headingOf({ ...column, label: `${label}, 95% half-width` });
    return [own, [heading, ...(values as FigureValue[]).map(halfWidthOf)]];
  });
  return linesOf(fields).map(csvLine).join('').slice(0, -1);
}

function markdown(columns: readonly Column[]): string {
  const escaped = (text: string): string => printable(text).replace(/[\\`*_[\]<>|&~$]/g, '\\$&');
  const padded = columns.map((column) => {
    const texts = [
      headingOf(column),
      ...column.cells.map((cell) => cell.filter(Boolean).join(' ')),
    ].map(escaped);
    const width = Math.max(3, max(texts, ({ length }) => length) ?? 0);
    const isText = column.symbol === undefined;
    const [heading, ...cells] = texts.map((text) =>
      isText ? text.padEnd(width) : text.padStart(width),
    );
    return [heading, (isText ? '' : ':').padStart(width, '-'), ...cells];
  });
  const lines = linesOf(padded).map((cells) => `| ${cells.join(' | ')} |`);
  return [...lines, ...(columns.some(hasIntervals) ? ['', NOTE] : [])].join('\n');
}

/** Longer headings are broken, so that a few figures fit into one column of a page. */
const HEADING_WIDTH = 15;

/** Needs only booktabs. A mean and its interval have a column each, so that the ± signs line up. */
function latex(columns: readonly Column[], warn: Warn): string {
  const escaped = (text: string): string => latexText(printable(text), warn);
  const alignOf = (column: Column): string =>
    column.symbol === undefined ? 'l' : hasIntervals(column) ? 'r@{\\,}l' : 'r';
  const texts = columns.map((column) => {
    const isSplit = hasIntervals(column);
    const align = isSplit ? 'c' : alignOf(column);
    const lines = wrapped([
      ...column.label.split(' '),
      ...(column.symbol ? [`(${column.symbol})`] : []),
    ]).map(escaped);
    const heading =
      lines.length > 1
        ? `\\begin{tabular}[b]{@{}${align}@{}}${lines.join('\\\\')}\\end{tabular}`
        : lines.join('');
    return [
      isSplit
        ? `\\multicolumn{2}{c${column === columns.at(-1) ? '@{}' : ''}}{${heading}}`
        : heading,
      ...column.cells.map(([text, interval = '']) =>
        isSplit ? `${escaped(text)} & ${escaped(interval).replace(' ', '\\,')}` : escaped(text),
      ),
    ];
  });
  const [heading, ...rows] = linesOf(texts).map((cells) => `${cells.join(' & ')} \\\\`);
  return [
    `% Needs \\usepackage{booktabs}.${columns.some(hasIntervals) ? ` ${NOTE.replace('±', '+-')}` : ''}`,
    `\\begin{tabular}{@{}${columns.map(alignOf).join('')}@{}}`,
    ...['\\toprule', heading, '\\midrule', ...rows, '\\bottomrule'],
    '\\end{tabular}',
  ].join('\n');
}

function wrapped(words: readonly string[]): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && longer.length <= HEADING_WIDTH) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
