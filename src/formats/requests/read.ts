import type { RequestTrace } from '../../workload/request-trace.js';
import { doubtOfSpan, doubtOfUniqueIds } from '../checks/traces.js';
import { remark, traceContext, type ReadContext, type RequestTraceOptions } from '../options.js';
import { openTable, withFormat } from '../recognise.js';
import { withDates } from '../table/dates.js';
import { isBlank } from '../text/input.js';
import { RequestSink } from './sink.js';
import { readRequestTable } from './table.js';

/** Reads and checks a request trace. Several files merge by time; at equal times, in their order. */
export async function readRequests(
  files: readonly string[],
  options: RequestTraceOptions,
  outer: ReadContext,
): Promise<RequestTrace> {
  const [context, findings] = traceContext(outer);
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
  const trace = filled.finish();
  const place = { file: files[0], context };
  remark(place, doubtOfUniqueIds('content', trace.contents.count, trace.records, findings));
  if (findings.times !== 'none' && !options.timeUnit && !options.scale)
    remark(place, doubtOfSpan(trace));
  return trace;
}
