import type { FileKind } from '../options.js';
import { mostly, sampleOf, type Table } from './row.js';
import { SPACES } from './splitter.js';

/** The columns of a well-known data set that comes without a header. */
export interface Layout {
  readonly name: string;
  readonly kind: FileKind;
  /** Our column names in the file's order; `-` for a column that is not used. */
  readonly columns: string;
  /** Matches a row's fields, joined by tabs. */
  readonly row: RegExp;
  readonly fits?: (table: Table, expected?: FileKind) => boolean;
  /** The column whose values may hold the delimiter without quotes. */
  readonly unquotedColumn?: number;
  /** Other files look the same, so the user is told what was assumed. */
  readonly isGuess?: boolean;
}

const INTEGER = '-?\\d+';
const NUMBER = '-?\\d+(?:[.,]\\d+)?(?:[eE][+-]?\\d+)?';
const ANY = '[^\\t]*';
const DATE = '\\d{1,4}[-/. ]\\w+[-/. ]\\d{2,4}[^\\t]*';
/** Neither a fraction nor a time. */
const NODE = '(?!-?\\d+[.,]\\d+(?:\\t|$)|\\d{9}|\\d+[-/:]\\d+[-/:])[^\\t]+';
const UNIX_TIME = '\\d{9,13}';
const OPERATION = '(?:gets?|set|add|replace|cas|append|prepend|delete|incr|decr)';

const row = (...fields: string[]): RegExp => new RegExp(`^${fields.join('\\t')}\\t*$`);

/** Only a longitude can pass 90 degrees. */
const hasLongitudeIn = (column: number) => (table: Table) =>
  mostly(
    sampleOf(table, column).filter((value) => parseFloat(value) !== 0),
    (value) => Math.abs(parseFloat(value)) > 90,
  );

function isSpacedAndInTimeOrder(table: Table): boolean {
  const times = sampleOf(table, 0).map(Number);
  const stepsBack = times.filter((time, index) => time < times[index - 1]).length;
  return (table.delimiter === SPACES || table.delimiter === '\t') && stepsBack <= times.length / 3;
}

/** In a graph, nodes recur and pairs do not. In a list of sites, no id recurs. */
function joinsNodes({ sample }: Table, expected?: FileKind): boolean {
  const [sources, targets] = [0, 1].map((end) => new Set(sample.map((fields) => fields[end])));
  const pairs = new Set(sample.map(([from, to]) => `${from} ${to}`));
  if ([...sources].some((node) => targets.has(node)))
    return expected === 'topology' || pairs.size >= 0.9 * sample.length;
  return expected === 'topology' && (sample[0].length === 2 || sources.size < sample.length);
}

/** The first that fits is taken. */
export const LAYOUTS: readonly Layout[] = [
  {
    name: 'movielens',
    kind: 'requests',
    columns: 'user content - time',
    row: row(INTEGER, INTEGER, '[0-5](?:[.,][05])?', UNIX_TIME),
  },
  {
    name: 'twitter',
    kind: 'requests',
    columns: 'time content - size user',
    row: row(INTEGER, '.*', INTEGER, INTEGER, ANY, OPERATION, INTEGER),
    unquotedColumn: 1,
  },
  {
    name: 'wikimedia-upload',
    kind: 'requests',
    columns: 'time content - size',
    row: row(INTEGER, INTEGER, '[a-z][\\w.+-]*', INTEGER, '[\\d.E-]+'),
    fits: isSpacedAndInTimeOrder,
  },
  {
    name: 'cabspotting',
    kind: 'mobility',
    columns: 'latitude longitude - time',
    row: row(NUMBER, NUMBER, '[01]', UNIX_TIME),
    fits: hasLongitudeIn(1),
  },
  {
    name: 't-drive',
    kind: 'mobility',
    columns: 'user time longitude latitude',
    row: row(ANY, DATE, NUMBER, NUMBER),
    fits: hasLongitudeIn(2),
  },
  {
    name: 'roma-taxi',
    kind: 'mobility',
    columns: 'user time position',
    row: row(INTEGER, DATE, 'POINT\\(4[12]\\.\\d+ 1[1-3]\\.\\d+\\)'),
  },
  {
    name: 'geolife',
    kind: 'mobility',
    columns: 'latitude longitude - - - date time',
    row: row(NUMBER, NUMBER, '0', NUMBER, NUMBER, DATE, '[\\d:]+'),
  },
  {
    name: 'opencellid',
    kind: 'topology',
    columns: 'radio mcc net area id - longitude latitude range',
    row: row(
      '(?:GSM|UMTS|CDMA|LTE|NR|NBIOT)',
      INTEGER,
      INTEGER,
      INTEGER,
      INTEGER,
      ANY,
      NUMBER,
      NUMBER,
      '.*',
    ),
  },
  {
    name: 'webcachesim',
    kind: 'requests',
    columns: 'time content size',
    row: row(NUMBER, ANY, '\\d+(?:\\t[\\d.E-]+)*'),
    fits: isSpacedAndInTimeOrder,
    isGuess: true,
  },
  {
    name: 'edge-list',
    kind: 'topology',
    columns: 'source target',
    row: row(NODE, `${NODE}(?:\\t.*)?`),
    fits: joinsNodes,
    isGuess: true,
  },
  { name: 'ids', kind: 'requests', columns: 'content', row: row(ANY) },
];

/** The layout that the user named, else the one that a table without a header fits. */
export function layoutOf(table: Table, kind?: FileKind): Layout | undefined {
  const format = table.input.options.format?.toLowerCase();
  const named = LAYOUTS.find(({ name }) => name === format);
  if (named || table.names) return named;
  const rows = table.sample.map((fields) => fields.join('\t').slice(0, 2000));
  return LAYOUTS.find(
    (layout) =>
      layout.kind === (kind ?? layout.kind) &&
      mostly(rows, (text) => layout.row.test(text)) &&
      layout.fits?.(table, kind) !== false,
  );
}
