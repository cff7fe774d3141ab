import { range } from '../../core/arrays.js';
import { InputError, quote, withLocation } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import { option, type FileKind } from '../options.js';
import { layoutOf, type Layout } from './layouts.js';
import { parseName, plainName, type Roles } from './column-names.js';
import type { Row, Table } from './row.js';

/** Which of a table's columns holds what: as the user says, else by header or known layout. */
export class Columns<Role extends string> {
  /** Positions from 0. */
  readonly at: Partial<Record<Role, number>> = {};
  private readonly layout?: Layout;
  private readonly used = new Set<Role>();

  constructor(
    readonly table: Table,
    private readonly roles: Roles<Role>,
    kind?: FileKind,
    columns = table.input.options.columns ?? {},
  ) {
    const given = Object.entries(columns);
    for (const [role, column] of given) {
      if (!Object.hasOwn(roles, role)) {
        const known = Object.keys(roles).join(', ');
        throw new InputError(
          `${option('columns')} names ${quote(role)}, which this kind of file does not have. Choose from: ${known}.`,
        );
      }
      this.at[role as Role] = column === 'none' ? undefined : findColumn(table, column);
    }
    const layout = layoutOf(table, kind);
    const isGuessNeedless =
      layout?.isGuess &&
      !this.isNamed(layout) &&
      given.length > 0 &&
      (kind !== 'topology' || 'source' in columns);
    if (layout && layout.kind === kind && !isGuessNeedless) this.layout = layout;
    if (this.layout) this.fillFromLayout(this.layout);
    else if (table.names) this.fillFromNames(table.names);
  }

  has(...roles: Role[]): boolean {
    return roles.every((role) => this.at[role] !== undefined);
  }

  optional(role: Role): number | undefined {
    if (this.has(role)) this.used.add(role);
    return this.at[role];
  }

  /** @param example Completes "such as", for the message if the column is missing. */
  required(role: Role, example: string): number {
    const column = this.optional(role);
    if (column === undefined) throw this.missing(`the ${role}`, example);
    return column;
  }

  missing(what: string, example: string): InputError {
    const { names, sample } = this.table;
    const cause = names
      ? `No column is named as ${what}; the header is ${quote(names.join(', '))}.`
      : `The file has no header that says which column is ${what}; its first row is ${quote(sample.at(0)?.join(', ') ?? '')}.`;
    return new InputError(
      `${cause} Set ${option('columns')} by name or position, such as ${example}.`,
    );
  }

  /** Visits the table's rows, once the reader has asked for the columns that it uses. */
  scan(visit: (row: Row) => void, alsoNeeded: readonly number[] = []): Promise<void> {
    const { table, layout } = this;
    const { file, context } = table.input;
    const used = [...this.used].map((role) => [role, this.at[role] as number] as const);
    const columns = Object.fromEntries(
      used.map(([role, at]) => [role, table.names?.[at] || at + 1]),
    );
    context.found?.({ columns, ...(layout && { format: layout.name }) });
    if (layout?.isGuess && !this.isNamed(layout)) {
      const warning = `There is no header, so the columns are taken as ${layout.columns.replaceAll(' ', ', ')}. Confirm that with ${option('format')} ${layout.name}, or set ${option('columns')}.`;
      context.warn(withLocation(warning, { file }));
    }
    const needed = 1 + Math.max(...used.map(([, at]) => at), ...alsoNeeded);
    return table.scan({ needed, unquotedColumn: layout?.unquotedColumn }, visit);
  }

  private isNamed(layout: Layout): boolean {
    return this.table.input.options.format?.toLowerCase() === layout.name;
  }

  private isFree(column: number): boolean {
    return !Object.values(this.at).includes(column);
  }

  private fillFromLayout({ name, columns }: Layout): void {
    const roles = columns.split(' ');
    const { width } = this.table;
    if (roles.length > width && width > 0) {
      throw new InputError(
        `The format ${name} has at least ${counted(roles.length, 'column')}, but this file has ${width}. Check ${option('format')}.`,
      );
    }
    roles.forEach((role, column) => {
      if (role !== '-' && !(role in this.at) && this.isFree(column)) this.at[role as Role] = column;
    });
  }

  private fillFromNames(names: readonly string[]): void {
    const spellings = [names.map(plainName), names.map((name) => parseName(name).base)];
    const freeColumnsNamed = (synonym: string): number[] =>
      spellings
        .map((spelled) =>
          range(names.length).filter((at) => spelled[at] === synonym && this.isFree(at)),
        )
        .find((matches) => matches.length > 0) ?? [];
    for (const role of Object.keys(this.roles) as Role[]) {
      if (role in this.at) continue;
      for (const synonym of this.roles[role]) {
        const matches = freeColumnsNamed(synonym);
        if (matches.length === 0) continue;
        if (matches.length > 1) {
          const [first, second] = matches.map((column) => column + 1);
          throw new InputError(
            `Columns ${first} and ${second} are both named as the ${role}. Choose with ${option('columns')}, such as ${role}=${first}.`,
          );
        }
        this.at[role] = matches[0];
        break;
      }
    }
  }
}

/** The position from 0 of a column that the user gives by name, or by position from 1. */
export function findColumn({ names, width }: Table, column: string | number): number {
  if (typeof column === 'string' && names) {
    const exact = names.indexOf(column);
    const plain = plainName(column);
    const found = [
      exact,
      names.map(plainName).indexOf(plain),
      names.findIndex((name) => parseName(name).base === plain),
    ].find((at) => at >= 0);
    if (found !== undefined) return found;
  }
  const position = Number(column);
  if (Number.isInteger(position) && position >= 1 && position <= width) return position - 1;
  const has = names
    ? `its header is ${quote(names.join(', '))}`
    : `it has no header that is recognised (see ${option('header')})`;
  throw new InputError(
    `The file has no column ${quote(String(column))}: ${has}. Give a name, or a position from 1 to ${width}.`,
  );
}
