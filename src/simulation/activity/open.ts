import { streamsOf } from '../../core/random.js';
import type { Experiment } from '../experiment.js';
import type { Activity, ActivityListener } from './activity.js';
import { ReplayedActivity } from './replayed.js';
import { SyntheticActivity } from './synthetic.js';

/** Opening the same replication twice gives the same activity twice. */
export function openActivity(
  experiment: Experiment,
  replication: number,
  listener: ActivityListener,
): Activity {
  const { workload } = experiment;
  const streams = streamsOf(experiment.seed, replication);
  return workload.kind === 'synthetic'
    ? new SyntheticActivity(experiment, workload, streams, listener)
    : new ReplayedActivity(experiment, workload, streams, listener);
}
