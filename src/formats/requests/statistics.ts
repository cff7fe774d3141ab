import { sum } from '../../core/arrays.js';
import { NONE } from '../../core/ids.js';
import type { RequestTrace } from '../../workload/request-trace.js';

/** What a request trace asks of a cache. */
interface TraceStatistics {
  /** Summed over requests, and over contents at their first sizes; null without sizes. */
  readonly bytes: number | null;
  readonly uniqueBytes: number | null;
  readonly contentsWithoutSize: number;
  /** Contents that are requested once, which no cache can serve. */
  readonly oneTimeContents: number;
  readonly zipfExponent: number | null;
}

/** Fewer requests than this say little about a content's popularity. */
const MIN_COUNT = 5;

export function traceStatistics(trace: RequestTrace): TraceStatistics {
  const { firstSizes } = trace;
  const counts = new Float64Array(trace.contents.count);
  let bytes = 0;
  for (const request = trace.open(); request.next();) {
    counts[request.content]++;
    bytes += request.size === NONE ? Math.max(0, firstSizes[request.content]) : request.size;
  }
  const known = firstSizes.filter((size) => size !== NONE);
  return {
    bytes: known.length > 0 ? bytes : null,
    uniqueBytes: known.length > 0 ? sum(known) : null,
    contentsWithoutSize: firstSizes.length - known.length,
    oneTimeContents: counts.filter((count) => count === 1).length,
    zipfExponent: zipfExponent(
      counts
        .filter((count) => count >= MIN_COUNT)
        .sort()
        .reverse(),
    ),
  };
}

/**
 * The least-squares slope of log count on log rank, at ranks 10% apart so the tail cannot dominate.
 */
function zipfExponent(descending: Float64Array): number | null {
  const points: [number, number][] = [];
  for (let rank = 1; rank <= descending.length; rank = Math.ceil(1.1 * rank)) {
    points.push([Math.log(rank), Math.log(descending[0] / descending[rank - 1])]);
  }
  if (points.length < 3) return null;
  const middle = sum(points.map(([x]) => x)) / points.length;
  const slope =
    sum(points.map(([x, y]) => (x - middle) * y)) / sum(points.map(([x]) => (x - middle) ** 2));
  return Number(slope.toFixed(3));
}
