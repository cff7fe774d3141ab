// Logs of web servers and proxies, as tables.
import { InputError } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import { Row, SAMPLE_ROWS, type Table } from '../table/row.js';
import type { Input } from '../text/input.js';
import { forEachLine, headLines } from '../text/lines.js';
import { parseRequestLine } from './request-line.js';

/** Gives a line's fields, or nothing for a comment. Throws for a line that is not in the format. */
type Parser = (line: string) => string[] | undefined;

const NAMES = ['time', 'client', 'method', 'url', 'status', 'size'];

/** @param parser Makes a parser for one pass over the file. */
function logTable(input: Input, names: readonly string[], parser: () => Parser): Table {
  const parseHead = parser();
  const sample = headLines(input, SAMPLE_ROWS).flatMap((line) => {
    try {
      const fields = parseHead(line);
      return fields ? [fields] : [];
    } catch {
      return []; // The scan reports it.
    }
  });
  const scan: Table['scan'] = (_, visit) => {
    const [row, parse] = [new Row(), parser()];
    return forEachLine(input, (text, line) => {
      const fields = parse(text);
      if (fields) visit(row.load(fields, line));
    });
  };
  return { input, names, hasFixedNames: true, width: names.length, sample, scan };
}

// host ident user [time] "request" status bytes; the Combined format adds fields at the end.
const COMMON_LINE = /^(\S+)\s+(\S+)\s[^[]*\[([^\]]+)\]\s+"(.*?)"\s+(\d{3}|-)\s+(\d+|-)(?:\s|$)/;

function parseCommon(line: string): string[] | undefined {
  if (line.startsWith('#')) return undefined;
  const match = COMMON_LINE.exec(line);
  if (!match) throw new InputError('This line is not in the Common Log Format.');
  const [, first, second, time, request, status, bytes] = match;
  const [method, path] = parseRequestLine(request);
  // Apache's vhost_combined puts the site and its port first.
  const hasSite = second !== '-' && /^[\w.-]+:\d+$/.test(first);
  const url = hasSite && path !== '' ? first + path : path;
  return [time, hasSite ? second : first, method, url, status, bytes === '-' ? '0' : bytes];
}

// time elapsed client result/status bytes method URL ...
const SQUID_LINE = /^([\d.]+)\s+-?\d+\s+(\S+)\s+\S+\/(\d+)\s+(\d+)\s+(\S+)\s+(\S+)/;

function parseSquid(line: string): string[] | undefined {
  if (line.startsWith('#')) return undefined;
  const match = SQUID_LINE.exec(line);
  if (!match) throw new InputError("This line is not in Squid's native log format.");
  const [, time, client, status, size, method, url] = match;
  return [time, client, method, url.startsWith('error:') ? '' : url, status, size];
}

const fieldsDirective = (line: string): string[] | undefined =>
  /^#Fields:\s*(.*)/i.exec(line)?.[1].split(/\s+/);

/** A later #Fields may list other fields, which go to the columns of the same names. */
function w3cParser(names: readonly string[]): Parser {
  const [dateAt, timeAt] = ['date', 'time'].map((name) => names.indexOf(name));
  let [sources, width, day] = [[] as number[], 0, ''];
  return (line) => {
    if (line.startsWith('#')) {
      day = /^#Date:\s*(\S+)/i.exec(line)?.[1] ?? day;
      const listed = fieldsDirective(line);
      if (listed) [sources, width] = [names.map((name) => listed.indexOf(name)), listed.length];
      return undefined;
    }
    const tabbed = line.split('\t');
    const values =
      tabbed.length === width ? tabbed : (line.match(/"(?:[^"]|"")*"(?!\S)|\S+/g) ?? []);
    if (values.length !== width) {
      throw new InputError(
        `This line has ${counted(values.length, 'field')}, but #Fields names ${width}.`,
      );
    }
    const fields = sources.map((at) => (values[at] ?? '').trim().replace(/^-$|^"(.*)"$/, '$1'));
    // The format's times are in UTC, whatever the scenario's zone.
    const date = fields[dateAt] || day;
    if (date && fields[timeAt]) fields[timeAt] = `${date} ${fields[timeAt]}Z`;
    return fields;
  };
}

/** The Common and the Combined Log Format of Apache, nginx and others. */
export const commonLog = {
  open: (input: Input): Table => logTable(input, NAMES, () => parseCommon),
};

/** Squid's native access.log. */
export const squid = { open: (input: Input): Table => logTable(input, NAMES, () => parseSquid) };

/** The W3C Extended Log File Format of IIS, CloudFront and others. */
export const w3c = {
  open(input: Input): Table {
    const names = [
      ...new Set(headLines(input, 5000).flatMap((line) => fieldsDirective(line) ?? [])),
    ];
    if (names.length === 0) throw new InputError('A W3C log needs a #Fields line. Add it.');
    return logTable(input, names, () => w3cParser(names));
  },
};
