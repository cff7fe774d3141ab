import { RunningEstimate, type Estimate } from '../../core/statistics.js';
import { distinctWarnings, type Warning } from '../../core/warnings.js';
import type { Network } from '../../model/network.js';
import { QueueingModel } from '../../model/queueing-model.js';
import { withRequestLatency } from '../../model/routes.js';
import { staticFigures } from '../../model/static-model.js';
import {
  bytesPerChannel,
  TrafficBuilder,
  trafficByCell,
  type Traffic,
} from '../../model/traffic.js';
import type { FirstRoutes } from '../../simulation/metrics/first-routes.js';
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
  private readonly traffic = new TrafficBuilder();
  private readonly sentBytes: Float64Array;
  private seconds = 0;
  private requests = 0;
  private pooled?: { model: QueueingModel; traffics: Traffic[] };

  /** @param secondsEach For how long requests are made and measured in a replication. */
  constructor(
    private readonly network: Network,
    private readonly secondsEach: number,
  ) {
    this.sentBytes = new Float64Array(network.channels.length);
    this.delaysByCell = Array.from({ length: network.nodes.length + 1 }, () => ({
      static: new RunningEstimate(),
      simulated: new RunningEstimate(),
    }));
  }

  add({ routes, overall, nodes, warnings }: Replication): void {
    const { sent, ...first } = routes as FirstRoutes;
    const requested = first.requested.map((carried) => ({
      ...carried,
      route: withRequestLatency(this.network, carried.route),
    }));
    for (const { route, requests, bytes } of requested) this.traffic.add(route, requests, bytes);
    bytesPerChannel(this.network, sent).forEach((bytes, hop) => (this.sentBytes[hop] += bytes));
    this.seconds += this.secondsEach;
    this.requests += overall.requests;
    this.pooled = undefined;
    this.warnings = distinctWarnings([...this.warnings, ...warnings]);
    this.meanDelays.push(overall.meanDelay);
    const traffics = this.byCellAndWhole(requested);
    [...nodes, overall].forEach(({ meanDelay }, index) => {
      const predicted = staticFigures(traffics[index]).meanDelay;
      this.delaysByCell[index].static.add(predicted);
      this.delaysByCell[index].simulated.add(meanDelay);
      if (index === nodes.length && predicted && meanDelay !== null)
        this.error.add(meanDelay / predicted - 1);
    });
  }

  /** For the whole network, or for one cell. */
  delays(cell = this.network.nodes.length): Delays {
    const delays = this.delaysByCell[cell];
    const { model, traffics } = this.queueing;
    return {
      staticDelay: delays.static.estimate().mean,
      queueingDelay: model.meanDelay(traffics[cell]),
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
    const channel = this.queueing.model.bottleneck();
    const load = this.queueing.model.utilisation(channel);
    return load > 0 && load < Infinity ? { link: this.network.resourceName(channel), load } : null;
  }

  private get queueing(): NonNullable<Comparison['pooled']> {
    return (this.pooled ??= {
      model: new QueueingModel(this.network, this.sentBytes, this.seconds),
      traffics: this.byCellAndWhole(this.traffic.build()),
    });
  }

  private byCellAndWhole(traffic: Traffic): Traffic[] {
    return [...trafficByCell(this.network, traffic), traffic];
  }
}
