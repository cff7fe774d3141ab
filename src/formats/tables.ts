import { InputError, quote } from '../core/errors.js';
import { isTotalRow } from './checks/columns.js';
import { remark, type FileOptions, type ReadContext } from './options.js';
import { openTable, withFormat } from './recognise.js';
import { Columns } from './table/columns.js';
import { CONTENT_ROLES, DEMAND_ROLES } from './table/column-names.js';
import { NumberColumn, QuantityColumn } from './table/numbers.js';
import type { Table } from './table/row.js';
import { isBlank } from './text/input.js';

function withTable(
  file: string,
  options: FileOptions,
  context: ReadContext,
  work: (table: Table) => Promise<void>,
): Promise<void> {
  return withFormat(file, 'table', options, context, async (input, format) => {
    if (isBlank(input)) throw new InputError('The file is empty. It needs a header and rows.');
    await work(await openTable(input, format));
  });
}

/** Reads a table of ids and sizes. An InputError from `visit` makes the row a bad one. */
export function readContents(
  file: string,
  options: FileOptions,
  context: ReadContext,
  visit: (id: string, bytes: number) => void,
): Promise<void> {
  const { content, ...others } = options.columns ?? {};
  const renamed =
    content === undefined ? options : { ...options, columns: { id: content, ...others } };
  return withTable(file, renamed, context, (table) => {
    const columns = new Columns(table, CONTENT_ROLES, 'contents');
    const [id, size] = (['id', 'size'] as const).map((role) => columns.required(role, 'id,size'));
    const sizes = new QuantityColumn(table, size, 'size', 'size');
    let [rows, total] = [0, 0];
    return columns.scan((row) => {
      const [name, bytes] = [row.name(id, 'id'), sizes.read(row)];
      if (rows > 1 && isTotalRow(name, bytes, total))
        return remark(table.input, `Left out the row ${quote(name)}, which adds up the others.`);
      visit(name, bytes);
      rows++;
      total += bytes;
    });
  });
}

/** Reads a table of cells, contents and weights. An InputError from `visit` makes a bad row. */
export function readDemand(
  file: string,
  options: FileOptions,
  context: ReadContext,
  visit: (cell: string, content: string, weight: number) => void,
): Promise<void> {
  return withTable(file, options, context, (table) => {
    const columns = new Columns(table, DEMAND_ROLES, 'demand');
    const [cell, content, weight] = (['cell', 'content', 'weight'] as const).map((role) =>
      columns.required(role, 'cell,content,weight'),
    );
    const weights = new NumberColumn(table, weight, 'weight');
    return columns.scan((row) => {
      const value = weights.read(row);
      if (value < 0) throw new InputError(`The weight ${quote(row.text(weight))} is negative.`);
      visit(row.name(cell, 'cell'), row.name(content, 'content'), value);
    });
  });
}
