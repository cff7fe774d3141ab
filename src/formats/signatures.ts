// What each format's first lines look like. These are apart from the readers, so that a run
// loads only the reader that it needs.
import type { FileKind } from './options.js';
import { mostly } from './table/row.js';

export interface FileHead {
  readonly file: string;
  readonly expected?: FileKind;
  /** The user has named columns. */
  readonly hasColumns: boolean;
  readonly isWhole: boolean;
  /** Trimmed, without the blank ones. */
  readonly lines: readonly string[];
}

const statements = ({ lines }: FileHead): string[] =>
  lines.filter((line) => !/^(#|\/\/|```)/.test(line));
const mostLines = (pattern: RegExp) => (head: FileHead) =>
  mostly(statements(head), (line) => pattern.test(line.slice(0, 1000)));

export const ORACLE_RECORD_BYTES = 24;

/** Each record ends with a 64-bit position that is small, -1 or the largest; no text does that. */
export function oracleGeneral(head: Buffer): boolean {
  const end = Math.min(head.length, 100 * ORACLE_RECORD_BYTES);
  for (let at = ORACLE_RECORD_BYTES; at <= end; at += ORACLE_RECORD_BYTES) {
    const high = head.readInt32LE(at - 4);
    if (high !== -1 && high !== 0x7fffffff && !(high >= 0 && high < 9)) return false;
  }
  return end >= ORACLE_RECORD_BYTES;
}

export const parquet = (head: Buffer): boolean => head.toString('latin1', 0, 5) === 'PAR1\x15';

export const xml = ({ lines }: FileHead): boolean =>
  /^<([?!]|graphml|\w+:graphml|html|\w+ xmlns)/i.test(lines.at(0) ?? '');

export const sumoFcd = ({ lines, expected }: FileHead): boolean =>
  (lines.at(0) ?? '').startsWith('<') &&
  (expected === 'mobility' ||
    lines.some((line) => /<fcd-export|<sumoConfiguration|Eclipse SUMO|<timestep /.test(line)));

export const sndlib = ({ lines }: FileHead): boolean =>
  (lines.at(0) ?? '').startsWith('<')
    ? lines.some((line) => /sndlib\.zib\.de\/network|<networkStructure/.test(line))
    : lines.some((line) => /^\?SNDlib native format; *type: *network|^NODES *\($/.test(line));

export const brite = ({ lines }: FileHead): boolean =>
  lines.some((line) => /^Topology: *\( *\d+ Nodes|^Nodes: *\( *\d+ *\)/.test(line));

export function ndnSim(head: FileHead): boolean {
  const [first, second = ''] = statements(head);
  return first === 'router' && (/\s/.test(second) || head.lines.includes('link'));
}

/** A router map, or links between routers that are named after their cities. */
export const rocketfuel = (head: FileHead): boolean =>
  mostLines(/^(\d+\s+@\S*\s.*->|-\d+\s+=\S+\s+r\d)/)(head) ||
  (mostLines(/^([^\d\s]\S*\d\s+){2}[\d.]+$/)(head) &&
    (/\.intra\b/.test(head.file) || head.lines.some((line) => line.includes(',+'))));

export const networkxEdges = (head: FileHead): boolean =>
  (head.expected ?? (head.hasColumns || 'topology')) === 'topology' &&
  mostLines(/^[^\s{]+\s+[^\s:]+\s+\{('.*)?\}$/)(head);

export const geoJson = ({ lines }: FileHead): boolean =>
  (lines.at(0) ?? '').startsWith('{') &&
  lines.some((line) => /"type"\s*:\s*"Feature(Collection)?"/.test(line)) &&
  lines.some((line) => /"features"\s*:/.test(line));

export const gml = (head: FileHead): boolean =>
  /^(\w+\s+("[^"]*"|[\d.]+)\s+){0,9}graph\s*\[/i.test(statements(head).slice(0, 12).join(' '));

/** An object per line, or one array of objects. */
export function jsonRecords(head: FileHead): boolean {
  const { expected, isWhole } = head;
  const [first = '', second = ''] = statements(head);
  if (/^\[\s*\{/.test(first + second)) return true;
  if (!first.startsWith('{') || !first.endsWith('}')) return false;
  if (second.startsWith('{') || expected === 'requests' || expected === 'mobility') return true;
  return expected === undefined && isWhole && !/"(nodes|baseStation|generate)"\s*:/.test(first);
}

export const jsonObject = (head: FileHead): boolean =>
  /^\{\s*("|$)/.test(statements(head).at(0) ?? '');

export const yamlTopology = ({ lines }: FileHead): boolean =>
  lines.some((line) => /(^|[{,] *)["']?(baseStation|generate|nodes)["']? *:( |$)/.test(line));

export const ns2 = ({ lines }: FileHead): boolean =>
  lines.some((line) => /^\$(node_\(|ns_? +at |god_ )/.test(line));

const numbersIn = (line: string): number[] =>
  /^[\d\s.eE+-]+$/.test(line) ? line.split(/\s+/).map(Number) : [];

/** Six or eight limits, then rows of time, id, x and y. */
export function one(head: FileHead): boolean {
  const [limits = '', ...rows] = statements(head);
  const { length } = numbersIn(limits);
  return (
    (length === 6 || length === 8) &&
    !/^#[23]D$/.test(head.lines[0]) &&
    mostly(rows, (row) => /^[\d.eE+-]+\s+\S+(\s+[\d.eE+-]+){2,3}$/.test(row))
  );
}

/** A table of numbers can look like rows of waypoints, so this needs a second hint. */
export function bonnMotion(head: FileHead): boolean {
  const rows = statements(head).map(numbersIn);
  if (head.hasColumns || !mostly(rows, (row) => row.length >= 3)) return false;
  if (/\.movements(\.\w+)?$/i.test(head.file) || /^#[23]D$/.test(head.lines[0])) return true;
  const isCut = !head.isWhole && rows.length === 1;
  const isPath = (stride: number) => (row: number[]) =>
    (isCut || row.length % stride === 0) &&
    row.length >= (stride === 4 ? 8 : 3) &&
    row.slice(0, -1).every((time, at) => at % stride > 0 || !(time < row[at - stride]));
  if (!(mostly(rows, isPath(3)) || rows.every(isPath(4))) || rows.every((row) => row.length < 6))
    return false;
  const widths = new Set(rows.map((row) => row.length));
  return (
    head.expected === 'mobility' ||
    (head.expected === undefined &&
      (widths.size > 1 || rows.every((row) => row[0] === 0 || row.length > 12)))
  );
}

export const w3c = ({ lines }: FileHead): boolean =>
  lines.some((line) => /^#Fields:.*\b(cs|sc|c)-/i.test(line));

export const commonLog = mostLines(/^\S+\s.*?\[\d\d?\/\w{3}\/\d{4}:[^\]]*\]\s+"/);

export const squid = mostLines(/^[\d.]+ +-?\d+ \S+ [A-Z_]+\/\d+ /);
