import { RunningEstimate, type Estimate } from '../../core/statistics.js';
import { distinctWarnings, type Warning } from '../../core/warnings.js';
import type { Network } from '../../model/network.js';
import { QueueingModel } from '../../model/queueing-model.js';
import { staticFigures } from '../../model/static-model.js';
import { noTraffic, type Traffic } from '../../model/traffic.js';
import type { Replication } from '../../simulation/simulation.js';
import type { Bottleneck, Delays } from './results.js';

/** Both models, applied to the requests that some replications made and the routes they found. */
export class Comparison {
  warnings: Warning[] = [];
  /** How far the simulated delay lies above the static one, as a share of the static one. */
  readonly error = new RunningEstimate();
  /** By replication, for paired differences. */
  private readonly meanDelays: (number | null)[] = [];
  /** By cell, and last for the whole network. */
  private readonly delaysByCell: { static: RunningEstimate; simulated: RunningEstimate }[];
  /** This and the next three are sums over the replications. */
  private readonly traffic: Traffic;
  private readonly sentBytes: Float64Array;
  private seconds = 0;
  private requests = 0;
  private model?: QueueingModel;

  constructor(private readonly network: Network) {
    this.traffic = noTraffic(network);
    this.sentBytes = this.traffic.bytes.slice();
    this.delaysByCell = Array.from({ length: network.nodes.length + 1 }, () => ({
      static: new RunningEstimate(),
      simulated: new RunningEstimate(),
    }));
  }

  add({ traffic, overall, nodes, warnings }: Replication): void {
    const own = {
      requests: Float64Array.from(traffic.requests),
      bytes: Float64Array.from(traffic.bytes),
    };
    own.requests.forEach((requests, route) => {
      this.traffic.requests[route] += requests;
      this.traffic.bytes[route] += traffic.bytes[route];
      this.sentBytes[route] += traffic.sentBytes[route];
    });
    this.seconds += traffic.seconds;
    this.requests += overall.requests;
    this.model = undefined;
    this.warnings = distinctWarnings([...this.warnings, ...warnings]);
    this.meanDelays.push(overall.meanDelay);
    [...nodes, overall].forEach(({ meanDelay }, index) => {
      const cell = index < nodes.length ? index : undefined;
      const predicted = staticFigures(this.network, own, cell).meanDelay;
      this.delaysByCell[index].static.add(predicted);
      this.delaysByCell[index].simulated.add(meanDelay);
      if (cell === undefined && predicted && meanDelay !== null)
        this.error.add(meanDelay / predicted - 1);
    });
  }

  /** For the whole network, or for one cell. */
  delays(cell?: number): Delays {
    const delays = this.delaysByCell[cell ?? this.network.nodes.length];
    return {
      staticDelay: delays.static.estimate().mean,
      queueingDelay: this.queueing.meanDelay(cell),
      simulatedDelay: delays.simulated.estimate(),
    };
  }

  /** The simulated mean delay minus another's, paired by replication. */
  delayAbove(other: Comparison): Estimate {
    const difference = new RunningEstimate();
    this.meanDelays.forEach((delay, at) => difference.addDifference(delay, other.meanDelays[at]));
    return difference.estimate();
  }

  requestRate(): number {
    return this.requests / this.seconds;
  }

  bottleneck(): Bottleneck | null {
    const channel = this.queueing.bottleneck();
    const load = this.queueing.utilisation(channel);
    return load > 0 && load < Infinity ? { link: this.network.channelName(channel), load } : null;
  }

  private get queueing(): QueueingModel {
    const { network, traffic, seconds, sentBytes } = this;
    return (this.model ??= new QueueingModel(network, traffic, seconds, sentBytes));
  }
}
