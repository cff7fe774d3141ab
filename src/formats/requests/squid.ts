import type { Table } from '../table/row.js';
import type { Input } from '../text/input.js';
import { logTable, type LogEntry } from './log-table.js';

// time elapsed client result/status bytes method URL ...
const LINE = /^([\d.]+)\s+-?\d+\s+(\S+)\s+\S+\/(\d+)\s+(\d+)\s+(\S+)\s+(\S+)/;

function parse(line: string): LogEntry | undefined {
  const match = LINE.exec(line);
  if (!match) return undefined;
  const [, time, client, status, size, method, url] = match;
  return { time, client, method, url: url.startsWith('error:') ? undefined : url, status, size };
}

/** Squid's native access.log. */
export function open(input: Input): Table {
  return logTable(input, "Squid's native log format", parse);
}
