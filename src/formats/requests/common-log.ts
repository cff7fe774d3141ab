import type { Table } from '../table/row.js';
import type { Input } from '../text/input.js';
import { logTable, type LogEntry } from './log-table.js';

// host ident user [time] "request" status bytes; the Combined format adds fields at the end.
const LINE = /^(\S+) (\S+) [^[]*\[([^\]]+)\] "(.*?)" (\d{3}|-) (\d+|-)(?: |$)/;
// Old logs have URLs with spaces, and requests without a protocol.
const REQUEST = /^([A-Z]+) +(\S.*?)(?: HTTP\/\S*)?$/;

function parse(line: string): LogEntry | undefined {
  const match = LINE.exec(line);
  if (!match) return undefined;
  const [, first, second, time, request, status, bytes] = match;
  const [, method = '', path] = REQUEST.exec(request.trimEnd()) ?? [];
  // Apache's vhost_combined puts the site and its port first.
  const hasSite = second !== '-' && /^[\w.-]+:\d+$/.test(first);
  const url = hasSite && path !== undefined ? first + path : path;
  return {
    time,
    client: hasSite ? second : first,
    method,
    url,
    status,
    size: bytes === '-' ? '0' : bytes,
  };
}

/** The Common and the Combined Log Format of Apache, nginx and others. */
export function open(input: Input): Table {
  return logTable(input, 'the Common Log Format', parse);
}
