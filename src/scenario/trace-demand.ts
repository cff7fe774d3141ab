import { DemandBuilder, type Demand } from '../model/demand.js';
import type { Association } from '../model/zones.js';
import { playUntil } from '../simulation/activity/activity.js';
import { openActivity } from '../simulation/activity/open.js';
import type { Experiment } from '../simulation/experiment.js';
import { RequestZones } from '../simulation/request-zones.js';
import { BusyHour } from '../workload/busy-hour.js';
import type { RequestTrace } from '../workload/request-trace.js';
import type { Span } from './times.js';

/** The requests of a whole replay, counted by content and by cell, or by zone under an association. */
export function countedDemand(experiment: Experiment, association?: Association): Demand {
  const zones = association && new RequestZones(experiment.network, association);
  const builder = new DemandBuilder(experiment.network.nodes.length);
  const activity = openActivity(experiment, 0, {
    onMove() {},
    onRequest: (record) =>
      builder.add(zones?.placeOfRequest(record) ?? record.cell, record.content, 1),
  });
  playUntil(activity, Infinity);
  return { ...builder.build(experiment.catalogue.sizes.length), zones: zones?.zones };
}

export function busyHourRate(trace: RequestTrace, { start, end }: Span): number | undefined {
  const busyHour = new BusyHour();
  for (const cursor = trace.open(); cursor.next() && cursor.time <= end;) {
    if (cursor.time >= start) busyHour.add(cursor.time);
  }
  return busyHour.rate(start, end);
}
