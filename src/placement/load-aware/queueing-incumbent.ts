import type { Placement } from '../../model/placement.js';
import { QueueingModel, sharedSecondsPerByte } from '../../model/queueing-model.js';
import { bytesPerChannel, trafficOf } from '../../model/traffic.js';
import type { Problem } from '../problem.js';
import { Congestion } from './congestion.js';
import { LoadedPlacement } from './loaded-placement.js';

/** The queueing model's view of a placement, without the access hops, which none can change. */
interface Evaluation {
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

/** A smaller improvement may be rounding. */
const IMPROVEMENT_FACTOR = 1 - 1e-9;
/** While the best placement overloads a link, searches scale the rate down to this utilisation. */
const SCALED_UTILISATION = 0.95;

/** The best placement so far: the fastest of the stable ones, else the least overloaded. */
export class QueueingIncumbent {
  best: Evaluation;

  /** @param rate Requests per second over all cells. */
  constructor(
    readonly problem: Problem,
    private readonly rate: number,
    placement: Placement,
  ) {
    this.best = this.evaluate(placement);
  }

  /** The share of the real rate at which to search. */
  get rateScale(): number {
    const { utilisation } = this.best;
    return utilisation < 1 ? 1 : SCALED_UTILISATION / utilisation;
  }

  /** Up to this utilisation at that rate, searches take the queueing model as it is. */
  get knee(): number {
    return Math.max(0.95, (1 + this.rateScale * this.best.utilisation) / 2);
  }

  /** The best placement to work on, at that rate and knee. */
  loadedPlacement(): LoadedPlacement {
    const congestion = new Congestion(this.problem.network, this.rateScale * this.rate, this.knee);
    return new LoadedPlacement(this.problem, congestion, this.best.placement);
  }

  /** Takes `placement` if it is better. @returns Its loads. */
  update(placement: Placement): Float64Array {
    const evaluation = this.evaluate(placement);
    const isBetter =
      this.best.delay < Infinity
        ? evaluation.delay < IMPROVEMENT_FACTOR * this.best.delay
        : evaluation.delay < Infinity ||
          evaluation.utilisation < IMPROVEMENT_FACTOR * this.best.utilisation;
    if (isBetter) this.best = evaluation;
    return evaluation.loads;
  }

  private evaluate(placement: Placement): Evaluation {
    const { network, delivery, sizes, demand } = this.problem;
    const traffic = trafficOf(delivery, sizes, demand, placement);
    const model = new QueueingModel(
      network,
      bytesPerChannel(network, traffic),
      demand.total / this.rate,
    );
    const { loads } = model;
    let utilisation = 0;
    let delay = 0;
    let idleDelay = 0;
    for (const carried of traffic) {
      if (carried.requests === 0) continue;
      const { fetch } = carried.route;
      const latency = (carried.requests / demand.total) * fetch.latency;
      const bytes = carried.bytes / demand.total;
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
