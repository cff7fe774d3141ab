import type { Placement } from '../../model/placement.js';
import { QueueingModel, sharedSecondsPerByte } from '../../model/queueing-model.js';
import { trafficOf } from '../../model/traffic.js';
import type { Problem } from '../problem.js';
import { Congestion } from './congestion.js';

/** The queueing model's view of a placement, without the access hops, which none can change. */
interface Verdict {
  readonly placement: Placement;
  /** Per channel, the offered bit/s. */
  readonly loads: Float64Array;
  /** That of the busiest link. */
  readonly utilisation: number;
  /** Mean seconds; Infinity without a steady state. */
  readonly delay: number;
  /** The same on idle links. */
  readonly idleDelay: number;
}

/** A gain of a smaller share may be rounding. */
const GAIN = 1 - 1e-9;
/** While the leader overloads a link, searches pretend to a rate that loads it this much. */
const PRETENDED_UTILISATION = 0.95;

/** The best placement so far: the fastest of the stable ones, else the least overloaded. */
export class Leader {
  best: Verdict;

  /** @param rate Requests per second over all cells. */
  constructor(
    readonly problem: Problem,
    private readonly rate: number,
    placement: Placement,
  ) {
    this.best = this.judge(placement);
  }

  /** The share of the real rate at which to search. */
  get scale(): number {
    const { utilisation } = this.best;
    return utilisation < 1 ? 1 : PRETENDED_UTILISATION / utilisation;
  }

  /** Up to this utilisation at that rate, searches take the queueing model as it is. */
  get knee(): number {
    return Math.max(0.95, (1 + this.scale * this.best.utilisation) / 2);
  }

  /** An idle network, as searches should now see it. */
  congestion(): Congestion {
    return new Congestion(this.problem.network, this.scale * this.rate, this.knee);
  }

  /** Takes `placement` if it is better. @returns Its loads. */
  offer(placement: Placement): Float64Array {
    const verdict = this.judge(placement);
    const isBetter =
      this.best.delay < Infinity
        ? verdict.delay < GAIN * this.best.delay
        : verdict.delay < Infinity || verdict.utilisation < GAIN * this.best.utilisation;
    if (isBetter) this.best = verdict;
    return verdict.loads;
  }

  private judge(placement: Placement): Verdict {
    const { network, delivery, sizes, demand } = this.problem;
    const traffic = trafficOf(delivery, sizes, demand, placement);
    const model = new QueueingModel(network, traffic, demand.total / this.rate);
    const { loads } = model;
    let utilisation = 0;
    let delay = 0;
    let idleDelay = 0;
    for (const { id, fetch } of network.routes) {
      if (traffic.requests[id] === 0) continue;
      const latency = (traffic.requests[id] / demand.total) * fetch.latency;
      const bytes = traffic.bytes[id] / demand.total;
      idleDelay += latency + bytes * fetch.secondsPerByte;
      delay += latency;
      for (const hop of fetch.hops) {
        utilisation = Math.max(utilisation, model.utilisation(hop));
        delay += bytes * sharedSecondsPerByte(network.channels[hop], loads[hop]);
      }
    }
    return { placement, loads, utilisation, delay, idleDelay };
  }
}
