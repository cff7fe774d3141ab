import { InputError, quote } from '../../core/errors.js';
import type { Point } from '../../model/network.js';
import { remark } from '../options.js';
import type { Columns } from './columns.js';
import { NumberColumn } from './numbers.js';
import { mostly, sampleOf, type Row, type Table } from './row.js';

type PositionRole = 'latitude' | 'longitude' | 'x' | 'y' | 'position';

/** Reads positions: metres, or degrees with the longitude as x. */
export interface PositionColumns {
  readonly inDegrees: boolean;
  read(row: Row): Point;
}

const PAIR = /^(POINT ?)?[([]?(-?\d+(?:\.\d+)?)[ ,;/]+(-?\d+(?:\.\d+)?)[)\]]?$/i;

/** The table's positions, if it has any. Degrees come first, unless the user has named x and y. */
export function positionColumns<Role extends string>(
  columns: Columns<Role | PositionRole>,
): PositionColumns | undefined {
  const { table } = columns;
  const pair = (x: PositionRole, y: PositionRole): PositionColumns =>
    coordinateColumns(table, columns.required(x), columns.required(y), x === 'longitude');
  if (columns.has('x', 'y') && columns.isGiven('x')) return pair('x', 'y');
  if (columns.has('latitude', 'longitude')) return pair('longitude', 'latitude');
  if (columns.has('x', 'y')) return pair('x', 'y');
  const both = columns.at.position;
  if (both === undefined || !mostly(sampleOf(table, both), (text) => PAIR.test(text)))
    return undefined;
  return pairColumn(table, columns.required('position'));
}

export function coordinateColumns(
  table: Table,
  xColumn: number,
  yColumn: number,
  inDegrees: boolean,
): PositionColumns {
  const xs = new NumberColumn(table, xColumn, inDegrees ? 'longitude' : 'x');
  const ys = new NumberColumn(table, yColumn, inDegrees ? 'latitude' : 'y');
  const unknown = [xs.unit, ys.unit].find((unit) => unit && unit !== 'm' && unit !== 'km');
  if (unknown && !inDegrees) {
    remark(
      table.input,
      `The header gives positions in ${quote(unknown)}, which jocad does not know, so they are read as metres. Convert them to m or km, and rename the columns.`,
    );
  }
  const [xFactor, yFactor] = [xs, ys].map(({ unit }) => (unit === 'km' ? 1000 : 1));
  return { inDegrees, read: (row) => ({ x: xFactor * xs.read(row), y: yFactor * ys.read(row) }) };
}

/** Both degrees in one field, latitude first; in well-known text under a header, longitude first. */
function pairColumn({ names }: Table, column: number): PositionColumns {
  const saysLongitudeFirst = /lo?ng?.*lat/i.test(names?.[column] ?? '');
  return {
    inDegrees: true,
    read(row) {
      const text = row.name(column, 'position');
      const [, point, first, second] = PAIR.exec(text) ?? [];
      if (first === undefined)
        throw new InputError(`The position ${quote(text)} is not a latitude and a longitude.`);
      return saysLongitudeFirst || (point && names)
        ? { x: +first, y: +second }
        : { x: +second, y: +first };
    },
  };
}
