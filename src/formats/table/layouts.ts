import type { FileKind, TimeUnit } from '../options.js';
import { plainName } from './column-names.js';
import { mostly, sampleOf, type Shape, type Table } from './row.js';
import { SPACES } from './splitter.js';

/**
 * A well-known data set. Its columns are referred to by position from 1 or by plain header, with
 * `|` between alternatives and `+` between the parts of an id.
 */
export interface Layout extends Omit<Shape, 'used'> {
  /** Absent for a family of files, which keep the name of their syntax. */
  readonly name?: string;
  readonly kind: FileKind;
  /** Without a header: matches a row's fields, joined by tabs. */
  readonly row?: RegExp;
  readonly fits?: (table: Table, expected?: FileKind) => boolean;
  /** With a header: the columns that it must have. */
  readonly header?: readonly string[];
  /** Other files look the same, so the user is told what was assumed. */
  readonly isGuess?: boolean;
  /** By our names. Under a header, the rest are found as in any table. */
  readonly columns: Readonly<Record<string, string | number>>;
  /** Stands between the parts of an id. */
  readonly joiner?: string;
  readonly timeUnit?: TimeUnit;
  /** Rows with other values are left out; `others` says what they are. */
  readonly only?: { readonly column: string; readonly values: RegExp; readonly others: string };
  /** A content of these characters alone is a marker, not a request. */
  readonly markers?: string;
  /** By column, the values of a plain read. Other rows count too, with a warning. */
  readonly reads?: Readonly<Record<string, readonly string[]>>;
  /** A row without a content is no request, and a placeholder is no user or size. */
  readonly isLog?: boolean;
  /** The size that stands for none. */
  readonly unknownSize?: string;
  /** The first and the last byte of a partial read. */
  readonly byteRange?: readonly [number, number];
  /** The user, x and y of the rows that leave the usual ones empty. */
  readonly persons?: readonly [string, string, string];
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
  const isMeshed = [...sources].some((node) => targets.has(node));
  const branches = sources.size < sample.length;
  if (expected === 'topology') return isMeshed || branches || sample[0].length === 2;
  const mayBeConnected = new Set([...sources, ...targets]).size <= pairs.size + 1;
  return isMeshed && (branches || mayBeConnected) && pairs.size >= 0.9 * sample.length;
}

const METHOD = 'method|requestmethod|httpmethod|csmethod|httprequestmethod|verb';
const STATUS =
  'status|statuscode|httpstatus|scstatus|httpresponsestatus|downstreamstatus|responsecode|response';
const WEB_LOG = {
  kind: 'requests',
  reads: { [METHOD]: ['GET'], [STATUS]: ['200'] },
  isLog: true,
} as const;

/** The first that fits is taken. */
export const LAYOUTS: readonly Layout[] = [
  {
    name: 'movielens',
    kind: 'requests',
    row: row(INTEGER, INTEGER, '[0-5](?:[.,][05])?', UNIX_TIME),
    columns: { user: 1, content: 2, time: 4 },
  },
  {
    name: 'twitter',
    kind: 'requests',
    row: row(INTEGER, '.*', INTEGER, INTEGER, ANY, OPERATION, INTEGER),
    columns: { time: 1, content: 2, size: 4, user: 5 },
    reads: { 6: ['get', 'gets'] },
    unquotedColumn: 1,
  },
  {
    name: 'msr-cambridge',
    kind: 'requests',
    row: row('1\\d{17}', ANY, INTEGER, '(?:Read|Write)', INTEGER, INTEGER, INTEGER),
    columns: { time: 1, content: '2+3+5', size: 6 },
    reads: { 4: ['Read'] },
  },
  {
    name: 'msr-cambridge',
    kind: 'requests',
    header: ['timestamp', 'hostname', 'disknumber', 'type', 'offset', 'size'],
    columns: { time: 'timestamp', content: 'hostname+disknumber+offset', size: 'size' },
    reads: { type: ['Read'] },
  },
  {
    name: 'ibm-object-store',
    kind: 'requests',
    row: row(INTEGER, 'REST\\.[A-Z]+\\.OBJECT', '.+'),
    columns: { time: 1, content: 3, size: 4 },
    timeUnit: 'ms',
    reads: { 2: ['REST.GET.OBJECT'] },
    byteRange: [5, 6],
    isRagged: true,
  },
  {
    name: 'meta-kv',
    kind: 'requests',
    header: ['key', 'op', 'opcount'],
    columns: { time: 'optime', content: 'key', size: 'size', count: 'opcount' },
    only: { column: 'op', values: /^GET(_LEASE)?$/, others: 'writes or deletions' },
  },
  {
    name: 'meta-storage',
    kind: 'requests',
    header: ['blockid', 'iosize', 'opname'],
    columns: { time: 'optime', content: 'blockid+iooffset', size: 'iosize', count: 'opcount' },
    only: { column: 'opname', values: /^get/, others: 'writes or deletions' },
  },
  {
    name: 'meta-cdn',
    kind: 'requests',
    header: ['cachekey', 'objectsize', 'responsesize'],
    columns: { time: 'timestamp', content: 'cachekey', size: 'responsesize' },
    unknownSize: '-1',
  },
  {
    name: 'wikimedia-upload',
    kind: 'requests',
    row: row(INTEGER, INTEGER, '[a-z][\\w.+-]*', INTEGER, '[\\d.E-]+'),
    fits: isSpacedAndInTimeOrder,
    columns: { time: 1, content: 2, size: 4 },
  },
  {
    ...WEB_LOG,
    header: ['csuristem|csuri'],
    columns: { content: 'csuristem|csuri+csuriquery', size: 'scbytes', user: 'cip' },
    joiner: '?',
  },
  {
    ...WEB_LOG,
    name: 'caddy',
    header: ['ts', 'msg', 'requesturi', 'requestmethod'],
    columns: {
      time: 'ts',
      content: 'requesturi',
      size: 'size',
      user: 'requestclientip|requestremoteip|requestremoteaddr',
    },
    only: { column: 'msg', values: /^(handled request|NOP)$/, others: "the server's own messages" },
  },
  {
    ...WEB_LOG,
    header: [
      'url|uri|path|requesturi|requesturl|requestpath|httprequesturi',
      `${METHOD}|${STATUS}`,
    ],
    // The names of Traefik and of the Docker registry.
    columns: {
      content: 'httprequesturi',
      size: 'downstreamcontentsize|httpresponsewritten',
      user: 'clienthost|httprequestremoteaddr',
    },
  },
  {
    name: 'sumo-csv',
    kind: 'mobility',
    header: ['timesteptime', 'vehicleid|personid'],
    columns: {
      time: 'timesteptime',
      user: 'vehicleid|personid',
      x: 'vehiclex|personx',
      y: 'vehicley|persony',
    },
    persons: ['personid', 'personx', 'persony'],
  },
  {
    name: 'cabspotting',
    kind: 'mobility',
    row: row(NUMBER, NUMBER, '[01]', UNIX_TIME),
    fits: hasLongitudeIn(1),
    columns: { latitude: 1, longitude: 2, time: 4 },
  },
  {
    name: 't-drive',
    kind: 'mobility',
    row: row(ANY, DATE, NUMBER, NUMBER),
    fits: hasLongitudeIn(2),
    columns: { user: 1, time: 2, longitude: 3, latitude: 4 },
  },
  {
    name: 'roma-taxi',
    kind: 'mobility',
    row: row(INTEGER, DATE, 'POINT\\(4[12]\\.\\d+ 1[1-3]\\.\\d+\\)'),
    columns: { user: 1, time: 2, position: 3 },
  },
  {
    name: 'geolife',
    kind: 'mobility',
    row: row(NUMBER, NUMBER, '0', NUMBER, NUMBER, DATE, '[\\d:]+'),
    columns: { latitude: 1, longitude: 2, date: 6, time: 7 },
  },
  {
    name: 'opencellid',
    kind: 'topology',
    row: row('(?:GSM|UMTS|CDMA|LTE|NR|NBIOT)', '(?:-?\\d+\\t){3}-?\\d+', ANY, NUMBER, NUMBER, '.*'),
    columns: { radio: 1, mcc: 2, net: 3, area: 4, id: 5, longitude: 7, latitude: 8, range: 9 },
  },
  {
    name: 'webcachesim',
    kind: 'requests',
    row: row(NUMBER, ANY, '\\d+(?:\\t[\\d.E-]+)*'),
    fits: isSpacedAndInTimeOrder,
    isGuess: true,
    columns: { time: 1, content: 2, size: 3 },
  },
  {
    // Other ratings in the same order, such as MovieTweetings' to 10.
    name: 'movielens',
    kind: 'requests',
    row: row(NODE, NODE, '(?:10|\\d)(?:[.,]\\d+)?', UNIX_TIME),
    isGuess: true,
    columns: { user: 1, content: 2, time: 4 },
  },
  {
    name: 'edge-list',
    kind: 'topology',
    row: row(NODE, `${NODE}(?:\\t.*)?`),
    fits: joinsNodes,
    isGuess: true,
    columns: { source: 1, target: 2 },
  },
  {
    name: 'ids',
    kind: 'requests',
    row: row(ANY),
    columns: { content: 1 },
    markers: '*=#~_.-',
  },
];

/** The position from 0 of a layout's column, if the table has it. */
export function locate({ names = [] }: Table, column: string | number): number | undefined {
  if (Number.isInteger(+column)) return +column - 1;
  const plain = names.map(plainName);
  return String(column)
    .split('|')
    .map((name) => plain.indexOf(name))
    .find((at) => at >= 0);
}

/** The layout that the user named, else the one that the table's header or rows fit. */
export function layoutOf(table: Table, kind?: FileKind): Layout | undefined {
  const format = table.input.options.format?.toLowerCase();
  const named = LAYOUTS.filter(({ name }) => name !== undefined && name === format);
  const rows = table.names ? [] : table.sample.map((fields) => fields.join('\t').slice(0, 2000));
  const matches = ({ header, row, fits }: Layout): boolean =>
    header?.every((column) => locate(table, column) !== undefined) ??
    (mostly(rows, (text) => row?.test(text) === true) && fits?.(table, kind) !== false);
  if (named.length > 0) return named.find(matches) ?? named[0];
  return LAYOUTS.find((layout) => layout.kind === (kind ?? layout.kind) && matches(layout));
}
