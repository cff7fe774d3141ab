import { DemandBuilder, type Demand } from '../model/demand.js';
import type { Association } from '../model/zones.js';
import { playToEnd, type RequestRecord } from './activity/activity.js';
import { openActivity } from './activity/open.js';
import type { Experiment } from './experiment.js';
import { RequestZones } from './request-zones.js';

/** A replication's requests from a time on, by content and by cell, or by zone under an association. */
export function countedDemand(
  experiment: Experiment,
  association?: Association,
  { replication = 0, from = -Infinity } = {},
): Demand {
  const { network, catalogue, end } = experiment;
  const builder = new DemandBuilder(network.nodes.length);
  const table = association && new RequestZones(network, association);
  const onRequest = (record: RequestRecord): void => {
    if (record.time >= from)
      builder.add(table?.placeOfRequest(record) ?? record.cell, record.content, 1);
  };
  playToEnd(openActivity(experiment, replication, { onMove() {}, onRequest }), end);
  return { ...builder.build(catalogue.sizes.length), zones: table?.zones };
}
