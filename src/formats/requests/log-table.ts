import { InputError, withLocation } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import { option, type RequestTraceOptions } from '../options.js';
import { Row, SAMPLE_ROWS, type Table } from '../table/row.js';
import type { Input } from '../text/input.js';
import { forEachLine, headLines } from '../text/lines.js';

/** One line of a web server's or a proxy's log. `url` is absent if the client asked for nothing. */
export interface LogEntry {
  readonly time: string;
  readonly client: string;
  readonly method: string;
  readonly url?: string;
  readonly status: string;
  readonly size: string;
}

const NAMES = ['time', 'client', 'method', 'url', 'status', 'size'] as const;
const fieldsOf = (entry: LogEntry): string[] => NAMES.map((name) => entry[name] ?? '');

/** A log as a table. `parse` gives nothing for a line that is not in the format. */
export function logTable(
  input: Input,
  format: string,
  parse: (line: string) => LogEntry | undefined,
): Table {
  const warn = (message: string): void =>
    input.context.warn(withLocation(message, { file: input.file }));
  const sample = headLines(input, SAMPLE_ROWS)
    .flatMap((line) => parse(line) ?? [])
    .map(fieldsOf);
  const scan: Table['scan'] = async (_, visit) => {
    const row = new Row();
    let [withoutUrl, unusual] = [0, 0];
    await forEachLine(input, (text, line) => {
      if (text.startsWith('#')) return;
      const entry = parse(text);
      if (!entry) throw new InputError(`This line is not in ${format}.`);
      if (entry.url === undefined) {
        withoutUrl++;
        return;
      }
      visit(row.load(fieldsOf(entry), line));
      if (entry.method !== 'GET' || entry.status !== '200') unusual++;
    });
    if (withoutUrl > 0)
      warn(`Left out ${counted(withoutUrl, 'line')} on which the client asked for no URL.`);
    if (unusual > 0 && !(input.options as RequestTraceOptions).where) {
      warn(
        `Every line counts as a request, including ${counted(unusual, 'line')} with another method than GET or another status than 200. To leave those out, set ${option('where')} to method=GET,status=200.`,
      );
    }
  };
  return { input, names: NAMES, width: NAMES.length, sample, scan };
}
