import { InputError } from '../../core/errors.js';
import { NONE } from '../../core/ids.js';
import type { RequestTrace } from '../../workload/request-trace.js';
import type { ReadContext, RequestTraceOptions } from '../options.js';
import { IdKey } from '../spool/id-key.js';
import { RequestSink } from './sink.js';

export interface RequestRow {
  /** Seconds. */
  readonly time: number;
  readonly content: string;
  readonly user?: string;
  readonly cell?: string;
  /** Bytes. */
  readonly size?: number;
}

/** A library user's reader: the requests in a file, in any order. */
export type RequestFormat = (file: string) => Iterable<RequestRow> | AsyncIterable<RequestRow>;

export async function readRequestRows(
  files: readonly string[],
  format: RequestFormat,
  options: RequestTraceOptions,
  context: ReadContext,
): Promise<RequestTrace> {
  const sink = new RequestSink(files, options, context);
  const key = new IdKey();
  for (const file of files) {
    let rows = 0;
    try {
      for await (const { time, content, user, cell, size } of format(file)) {
        rows++;
        if (!Number.isFinite(time) || (size !== undefined && !(size >= 0 && size < Infinity))) {
          throw new InputError('The time must be a number, and the size a number of 0 or more.');
        }
        sink.content.setText(content);
        if (!sink.keeps(time)) continue;
        const userIndex = user === undefined ? NONE : sink.users.add(key.setText(user));
        const cellIndex = cell === undefined ? NONE : sink.cells.add(key.setText(cell));
        sink.add(time, Math.round(size ?? NONE), userIndex, cellIndex);
      }
    } catch (error) {
      throw error instanceof InputError ? error.within({ file, key: `request ${rows}` }) : error;
    }
  }
  return sink.finish();
}
