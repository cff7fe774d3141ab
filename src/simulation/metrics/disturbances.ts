import { ratio } from '../../core/statistics.js';
import { formatNumber } from '../../core/units.js';
import type { Warning } from '../../core/warnings.js';
import type { Experiment } from '../experiment.js';
import type { RunState } from '../run-state.js';
import type { Collector, RequestGroup } from './collector.js';

class DisturbanceCounts {
  /** Requests that waited for another's fetch. */
  joinedRequests = 0;
  /** Requests with a transfer cut off, by a handover or by an outage. */
  interruptedRequests = 0;
  /** Requests with a transfer cut off by an outage. */
  reroutedRequests = 0;
  /** Requests that had no open route for a while. */
  waitingRequests = 0;
  /** Bytes that crossed a hop and were thrown away, counted once for each hop. */
  wastedBytes = 0;
}

interface DisturbanceFigures extends DisturbanceCounts {
  readonly meanDelayWithHandover: number | null;
  readonly meanDelayWithoutHandover: number | null;
}

/** Restarts per request from which downloads mostly fail to fit between two handovers. */
const STARVED_RESTARTS = 3;

/** The requests that did not simply run from a lookup to their last byte. */
export class DisturbanceCollector implements Collector {
  private readonly counts = new DisturbanceCounts();
  private readonly withHandover = { requests: 0, delay: 0 };
  private readonly withoutHandover = { requests: 0, delay: 0 };
  private handovers = 0;

  constructor(
    _state: RunState,
    private readonly experiment: Experiment,
  ) {}

  onGroup({ count, delay, single: request }: RequestGroup): void {
    const { counts } = this;
    const sums = request?.handovers ? this.withHandover : this.withoutHandover;
    sums.requests += count;
    sums.delay += delay;
    if (!request) return;
    this.handovers += request.handovers;
    if (request.joinedRoute) counts.joinedRequests++;
    if (request.hasWaited) counts.waitingRequests++;
    if (!request.wasInterrupted) return;
    counts.interruptedRequests++;
    counts.wastedBytes += request.wastedBytes;
    if (request.wasRerouted) counts.reroutedRequests++;
  }

  finish(): { overall: DisturbanceFigures; warnings: Warning[] } {
    const { withHandover, withoutHandover } = this;
    const restarts = ratio(this.handovers, withHandover.requests + withoutHandover.requests) ?? 0;
    const isStarved = this.experiment.handover === 'restart' && restarts >= STARVED_RESTARTS;
    const message =
      `Starved: requests restart ${formatNumber(restarts)} times on average. Some may finish only ` +
      'when the moves stop, so delays can depend on the length of the run. Try handover: resume.';
    return {
      overall: {
        ...this.counts,
        meanDelayWithHandover: ratio(withHandover.delay, withHandover.requests),
        meanDelayWithoutHandover: ratio(withoutHandover.delay, withoutHandover.requests),
      },
      warnings: isStarved ? [{ kind: 'saturated', message }] : [],
    };
  }
}
