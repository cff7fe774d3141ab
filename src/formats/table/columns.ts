import { range } from '../../core/arrays.js';
import { InputError, quote } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import { chooseColumn, dateBeside, doubtOfIds, type Choice } from '../checks/columns.js';
import { option, remark, type FileKind, type RequestTraceOptions } from '../options.js';
import { isKnownName, parseName, plainName, type Roles } from './column-names.js';
import { layoutOf, locate, type Layout } from './layouts.js';
import { labelOf, type Row, type Table } from './row.js';
import { WHOLE_LINE } from './splitter.js';

/** Headers that leave nothing to guess, besides our own names and those with `id` added. */
const PLAIN_SYNONYMS = ['timestamp', 'lat', 'lon', 'lng'];

/** Which of a table's columns holds what: as the user says, else by known layout, else by header. */
export class Columns<Role extends string> {
  /** Positions from 0. */
  readonly at: Partial<Record<Role, number>> = {};
  readonly layout?: Layout;
  /** All the columns of a content's id, if it has several. */
  contentParts?: readonly number[];
  private readonly used = new Set<Role>();
  private readonly choices = new Map<Role, Choice>();

  constructor(
    readonly table: Table,
    private readonly roles: Roles<Role>,
    private readonly kind: FileKind | 'contents' | 'demand',
    private readonly given = table.input.options.columns ?? {},
  ) {
    for (const [role, column] of Object.entries(given)) {
      if (!Object.hasOwn(roles, role)) {
        const known = Object.keys(roles).join(', ');
        throw new InputError(
          `${option('columns')} names ${quote(role)}, which this kind of file does not have. Choose from: ${known}.`,
        );
      }
      const mayJoin =
        kind === 'requests' && role === 'content' && !table.names?.includes(`${column}`);
      const parts = mayJoin && /.\+./.test(`${column}`) ? `${column}`.split('+') : [column];
      this.assign(
        role as Role,
        column === 'none' ? [] : parts.map((part) => findColumn(table, part)),
      );
    }
    const layout = kind === 'contents' || kind === 'demand' ? undefined : layoutOf(table, kind);
    const isOverruled = Object.keys(given).some((role) => kind !== 'topology' || role === 'source');
    if (layout?.kind === kind && !(layout.isGuess && isOverruled && !this.isNamed(layout))) {
      this.layout = layout;
      this.fillFromLayout(layout);
    }
    if (table.names && !this.layout?.row) this.fillFromNames(table.names);
  }

  has(...roles: Role[]): boolean {
    return roles.every((role) => this.at[role] !== undefined);
  }

  isGiven(role: Role): boolean {
    return role in this.given;
  }

  optional(role: Role): number | undefined {
    if (this.has(role)) this.used.add(role);
    return this.at[role];
  }

  /** @param form The roles that the file needs, for the message if the column is missing. */
  required(role: Role, form: string = role): number {
    const column = this.optional(role);
    if (column === undefined) throw this.missing(`the ${role}`, form);
    return column;
  }

  /** The days that go with a column of times of day. */
  dateFor(column: number, role: Role): number | undefined {
    const beside = role in this.at ? undefined : dateBeside(this.table, column);
    if (beside !== undefined && this.isFree(beside)) {
      this.at[role] = beside;
      this.choices.set(role, { column: beside, rivals: [] });
    }
    return this.optional(role);
  }

  /** @param form Roles with commas between them, and ` or ` between such lists. */
  missing(what: string, form: string, otherwise = ''): InputError {
    const { names, sample } = this.table;
    const cause = names
      ? `No column is named as ${what}; the header is ${quote(names.join(', '))}.`
      : `The file has no header that says which column is ${what}; its first row is ${quote(sample.at(0)?.join(', ') ?? '')}.`;
    const setting = form.replace(/\w+(?=,| or |$)/g, '$&=N');
    return new InputError(
      `${cause} Set ${option('columns')} to ${setting}, where each N is a column's name or its position from 1.${otherwise}`,
    );
  }

  /** Visits the table's rows, once the reader has asked for the columns that it uses. */
  scan(visit: (row: Row) => void, alsoUsed: readonly number[] = []): Promise<void> {
    this.report();
    const own = [...this.used].map((role) => this.at[role] as number);
    const { unquotedColumn, isRagged } = this.layout ?? {};
    const used = [...own, ...(this.contentParts ?? []), ...alsoUsed];
    return this.table.scan({ used, unquotedColumn, isRagged }, visit);
  }

  /** Says which columns are read, and what was guessed. */
  private report(): void {
    const { table, layout, choices } = this;
    const { input } = table;
    const label = (role: Role): string | number =>
      role === 'content' && this.contentParts
        ? this.contentParts.map((at) => labelOf(table, at)).join('+')
        : labelOf(table, this.at[role] as number);
    const byRole = (roles: Role[]): Record<string, string | number> =>
      Object.fromEntries(roles.map((role) => [role, label(role)]));
    const list = (roles: Role[]): string => roles.map((role) => `${role}=${label(role)}`).join(',');
    const used = [...this.used];
    const guessed = used.filter((role) => {
      const { base } = parseName(String(label(role)));
      const isPlain = [role.toLowerCase(), `${role}id`, ...PLAIN_SYNONYMS].includes(base);
      return choices.has(role) && !isPlain && !table.hasFixedNames && this.kind !== 'topology';
    });
    input.context.found?.({
      columns: byRole(used),
      ...(guessed.length > 0 && { guessedColumns: byRole(guessed) }),
      ...(layout?.name && { format: layout.name }),
    });

    const open = used.filter((role) => !this.isGiven(role));
    if (layout?.name && !this.isNamed(layout) && open.length > 0) {
      if (layout.name !== 'ids') input.context.found?.({ guessedFormat: layout.name });
      if (layout.name === 'ids') remark(input, doubtOfIds(table));
      else if (layout.isGuess || !input.context.isInspection) {
        remark(
          input,
          `The file looks like ${layout.name}, so the columns are taken as ${list(open)}. Confirm that with ${option('format')} ${layout.name}, or set ${option('columns')}.`,
        );
      }
    }
    for (const role of used) {
      const { remark: text, rivals = [] } = choices.get(role) ?? {};
      const rival = rivals.find((column) => this.isFree(column));
      remark(input, text);
      if (rival === undefined) continue;
      remark(
        input,
        `The ${role} is taken from ${quote(String(label(role)))}, but ${quote(String(labelOf(table, rival)))} fits too. To take that, set ${option('columns')} to ${role}=${labelOf(table, rival)}.`,
      );
    }
    if (guessed.length > 0 && !input.context.isInspection) {
      remark(
        input,
        `These columns are guessed: ${list(guessed)}. Confirm or change them with ${option('columns')}.`,
      );
    }
  }

  private isNamed(layout: Layout): boolean {
    return this.table.input.options.format?.toLowerCase() === layout.name;
  }

  private isFree(column: number): boolean {
    return !Object.values(this.at).includes(column) && !this.contentParts?.includes(column);
  }

  private assign(role: Role, parts: readonly number[]): void {
    this.at[role] = parts.at(0);
    if (parts.length > 1) this.contentParts = parts;
  }

  private fillFromLayout({ name, columns, isRagged }: Layout): void {
    const { table } = this;
    for (const [role, column] of Object.entries(columns)) {
      const parts = `${column}`.split('+').flatMap((part) => locate(table, part) ?? []);
      const needed = 1 + Math.max(...parts);
      if (needed > table.width && table.width > 0 && !isRagged) {
        throw new InputError(
          `The format ${name} has at least ${counted(needed, 'column')}, but this file has ${table.width}. Check ${option('format')}.`,
        );
      }
      if (parts.length > 0 && !(role in this.at) && this.isFree(parts[0]))
        this.assign(role as Role, parts);
    }
  }

  private fillFromNames(names: readonly string[]): void {
    const { table, kind } = this;
    const spellings = [names.map(plainName), names.map((name) => parseName(name).base)];
    const free = (): number[] => range(names.length).filter((at) => this.isFree(at));
    const columnsNamed = (synonym: string): number[] =>
      spellings
        .map((spelled) => free().filter((at) => spelled[at] === synonym))
        .find((matches) => matches.length > 0) ?? [];
    const unnamed = free().filter((at) => !isKnownName(names[at]));
    const hasOtherClock = (table.input.options as RequestTraceOptions).rate !== undefined;
    for (const role of Object.keys(this.roles) as Role[]) {
      if (role in this.at) continue;
      const groups = this.roles[role].map(columnsNamed).filter((group) => group.length > 0);
      if (groups.length > 0 && groups[0].length > 1) {
        const [first, second] = groups[0].map((column) => column + 1);
        throw new InputError(
          `Columns ${first} and ${second} are both named as the ${role}. Choose with ${option('columns')}, such as ${role}=${first}.`,
        );
      }
      const named = [...new Set(groups.flat())];
      const isWanted = named.length > 0 || !(hasOtherClock || 'start' in this.at);
      const choice = chooseColumn(table, kind, role, named, isWanted ? unnamed : []);
      if (choice.column === undefined) continue;
      this.at[role] = choice.column;
      this.choices.set(role, choice);
    }
  }
}

/** The position from 0 of a column that the user gives by name, or by position from 1. */
export function findColumn({ names, width, delimiter }: Table, column: string | number): number {
  if (typeof column === 'string' && names) {
    const plain = plainName(column);
    const found = [
      names.indexOf(column),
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
  const remedy =
    delimiter === WHOLE_LINE
      ? `Each line is read as one field; if it has several, set ${option('delimiter')}.`
      : `Give a name, or a position from 1 to ${width}.`;
  throw new InputError(`The file has no column ${quote(String(column))}: ${has}. ${remedy}`);
}
