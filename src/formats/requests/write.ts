import { NONE, type Ids } from '../../core/ids.js';
import type { RequestTrace } from '../../workload/request-trace.js';
import { csvDataLine } from '../output.js';

/** A trace as the lines of a CSV file, with the columns that it has values for. */
export function* requestLines(trace: RequestTrace): Generator<string> {
  const { users, contents, cells } = trace;
  const isKept = [
    true,
    users.count > 0,
    true,
    trace.firstSizes.some((size) => size !== NONE),
    cells.count > 0,
  ];
  const line = (fields: (string | number | null)[]): string =>
    csvDataLine(fields.filter((_, column) => isKept[column]));
  const nameIn = (ids: Ids, index: number): string | null =>
    index === NONE ? null : ids.name(index);
  yield line(['time', 'user', 'content', 'size', 'cell']);
  for (const request = trace.open(); request.next();) {
    const { time, user, content, size, cell } = request;
    yield line([
      time,
      nameIn(users, user),
      contents.name(content),
      size === NONE ? null : size,
      nameIn(cells, cell),
    ]);
  }
}
