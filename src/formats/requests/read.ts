import type { RequestTrace } from '../../workload/request-trace.js';
import type { ReadContext, RequestTraceOptions } from '../options.js';
import { openTable, withFormat } from '../recognise.js';
import { withDates } from '../table/dates.js';
import { isBlank } from '../text/input.js';
import { RequestSink } from './sink.js';
import { readRequestTable } from './table.js';

/** Reads and checks a request trace. Several files merge by time; at equal times, in their order. */
export async function readRequests(
  files: readonly string[],
  options: RequestTraceOptions,
  context: ReadContext,
): Promise<RequestTrace> {
  const filled = await withDates(files, options, context, async (dates) => {
    const sink = new RequestSink(files, options, context);
    for (const file of files) {
      await withFormat(file, 'requests', options, context, async (input, format) => {
        if (isBlank(input)) return;
        if (format.holds === 'table')
          await readRequestTable(await openTable(input, format), sink, dates);
        else await (await format.load()).read(input, sink);
      });
    }
    return sink;
  });
  return filled.finish();
}
