import { DemandBuilder, type Demand } from '../../model/demand.js';
import { playToEnd, type RequestRecord } from '../activity/activity.js';
import { openActivity } from '../activity/open.js';
import type { Experiment } from '../experiment.js';

/** The requests that a replication will measure. */
export function measuredDemand(experiment: Experiment, replication: number): Demand {
  const { network, catalogue, start, warmup, end } = experiment;
  const builder = new DemandBuilder(network.nodes.length);
  const onRequest = ({ time, cell, content }: RequestRecord): void => {
    if (time >= start + warmup) builder.add(cell, content, 1);
  };
  playToEnd(openActivity(experiment, replication, { onMove() {}, onRequest }), end);
  return builder.build(catalogue.sizes.length);
}
