import { formatNumber } from '../../core/units.js';
import type { Network } from '../../model/network.js';
import { QueueingModel } from '../../model/queueing-model.js';
import type { Traffic } from '../../model/traffic.js';
import type { RunWarning } from './figures.js';

/** How many times the queueing model's delay a run must show before bursts are to blame. */
const TELLING_FACTOR = 3;

/** Finds overloads that are too short to show in any window, by the delay that they cause. */
export function burstWarnings(
  network: Network,
  traffic: Traffic,
  seconds: number,
  meanDelay: number,
): RunWarning[] {
  const factor = meanDelay / (new QueueingModel(network, traffic, seconds).meanDelay() ?? Infinity);
  if (!(factor >= TELLING_FACTOR)) return [];
  const message =
    `Overloaded in bursts: the mean delay is ${formatNumber(factor)} times what the same requests would ` +
    'see at an even rate, so most of it is spent in queues. A shorter `window` shows when and where.';
  return [{ kind: 'overloaded-at-peak', message }];
}
