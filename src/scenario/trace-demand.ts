import { DemandBuilder, type Demand } from '../model/demand.js';
import { playUntil } from '../simulation/activity/activity.js';
import { openActivity } from '../simulation/activity/open.js';
import type { Experiment } from '../simulation/experiment.js';
import { BusyHour } from '../workload/busy-hour.js';
import type { RequestTrace } from '../workload/request-trace.js';
import type { Span } from './times.js';

/** The requests of a whole replay, counted by cell and content. */
export function countedDemand(experiment: Experiment): Demand {
  const builder = new DemandBuilder(experiment.network.nodes.length);
  const activity = openActivity(experiment, 0, {
    onMove() {},
    onRequest: ({ cell, content }) => builder.add(cell, content, 1),
  });
  playUntil(activity, Infinity);
  return builder.build(experiment.catalogue.sizes.length);
}

export function busyHourRate(trace: RequestTrace, { start, end }: Span): number | undefined {
  const busyHour = new BusyHour();
  for (const cursor = trace.open(); cursor.next() && cursor.time <= end;) {
    if (cursor.time >= start) busyHour.add(cursor.time);
  }
  return busyHour.rate(start, end);
}
