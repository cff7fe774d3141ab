import { BusyHour } from '../workload/busy-hour.js';
import type { RequestTrace } from '../workload/request-trace.js';
import type { Span } from './times.js';

export function busyHourRate(trace: RequestTrace, { start, end }: Span): number | undefined {
  const busyHour = new BusyHour();
  for (const cursor = trace.open(); cursor.next() && cursor.time <= end;) {
    if (cursor.time >= start) busyHour.add(cursor.time);
  }
  return busyHour.rate(start, end);
}
