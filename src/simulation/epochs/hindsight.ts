import { DemandBuilder, type Demand } from '../../model/demand.js';
import type { Association } from '../../model/zones.js';
import { playToEnd, type RequestRecord } from '../activity/activity.js';
import { openActivity } from '../activity/open.js';
import type { Experiment } from '../experiment.js';
import { RequestZones } from '../request-zones.js';

/** The requests that a replication will measure. */
export function measuredDemand(
  experiment: Experiment,
  replication: number,
  association: Association,
): Demand {
  const { network, catalogue, start, warmup, end } = experiment;
  const builder = new DemandBuilder(network.nodes.length);
  const table = association === 'holder' ? new RequestZones(network, association) : undefined;
  const onRequest = (record: RequestRecord): void => {
    if (record.time >= start + warmup)
      builder.add(table?.placeOfRequest(record) ?? record.cell, record.content, 1);
  };
  playToEnd(openActivity(experiment, replication, { onMove() {}, onRequest }), end);
  return { ...builder.build(catalogue.sizes.length), zones: table?.zones };
}
