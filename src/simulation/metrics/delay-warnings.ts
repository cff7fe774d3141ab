import { formatNumber } from '../../core/units.js';
import type { Warning } from '../../core/warnings.js';
import type { Experiment } from '../experiment.js';
import type { ServiceFigures } from './figures.js';

/** How many times the queueing model's delay a run must show before bursts are to blame. */
const BURSTY = 3;
/** Restarts per request from which downloads mostly fail to fit between two handovers. */
const STARVED = 3;

/** Why a run's delay may not mean what it seems to, although no link looks overloaded. */
export function delayWarnings(
  { handover, transfers, outages }: Experiment,
  { requests, meanDelay, handovers }: ServiceFigures,
  queueingDelay: number | null,
): Warning[] {
  if (meanDelay === null)
    return [{ kind: 'no-requests', message: 'No request was made after the warm-up.' }];
  if (handover === 'restart' && handovers >= STARVED * requests) {
    const message =
      `Starved: requests restart ${formatNumber(handovers / requests)} times on average. Some may finish only ` +
      'when the moves stop, so delays can depend on the length of the run. Try handover: resume.';
    return [{ kind: 'saturated', message }];
  }
  // An overload that is too short to show in any window still shows in the delay.
  const factor = meanDelay / (queueingDelay ?? Infinity);
  if (transfers === 'dedicated' || outages.length > 0 || !(factor >= BURSTY)) return [];
  const message =
    `Overloaded in bursts: the mean delay is ${formatNumber(factor)} times what the same requests would ` +
    'see at an even rate, so most of it is spent in queues. A shorter `window` shows when and where.';
  return [{ kind: 'overloaded-at-peak', message }];
}
