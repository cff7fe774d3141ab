import { sum } from '../../core/arrays.js';
import { estimate } from '../../core/statistics.js';
import type { Network } from '../../model/network.js';
import { QueueingModel } from '../../model/queueing-model.js';
import { staticFigures } from '../../model/static-model.js';
import { noTraffic, type Traffic } from '../../model/traffic.js';
import type { Replication } from '../../simulation/simulation.js';
import type { Bottleneck, Delays } from './results.js';

/** Both models, applied to the requests that some replications made and the routes they found. */
export class Comparison {
  private readonly traffics: readonly Traffic[];
  private readonly queueing: QueueingModel;
  /** For how long requests were made, in all replications together. */
  private readonly seconds: number;

  constructor(
    private readonly network: Network,
    readonly runs: readonly Replication[],
  ) {
    this.traffics = runs.map(({ traffic }) => ({
      requests: Float64Array.from(traffic.requests),
      bytes: Float64Array.from(traffic.bytes),
    }));
    const pooled = noTraffic(network);
    for (const { requests, bytes } of this.traffics) {
      requests.forEach((count, route) => (pooled.requests[route] += count));
      bytes.forEach((count, route) => (pooled.bytes[route] += count));
    }
    const sentBytes = pooled.bytes.map((_, route) =>
      sum(runs.map(({ traffic }) => traffic.sentBytes[route])),
    );
    this.seconds = sum(runs.map(({ traffic }) => traffic.seconds));
    this.queueing = new QueueingModel(network, pooled, this.seconds, sentBytes);
  }

  /** For the whole network, or for one cell. */
  delays(cell?: number): Delays {
    return {
      staticDelay: estimate(this.staticDelays(cell)).mean,
      queueingDelay: this.queueing.meanDelay(cell),
      simulatedDelay: estimate(
        this.runs.map((run) => (cell === undefined ? run.overall : run.nodes[cell]).meanDelay),
      ),
    };
  }

  /** One for each replication. */
  staticDelays(cell?: number): (number | null)[] {
    return this.traffics.map((traffic) => staticFigures(this.network, traffic, cell).meanDelay);
  }

  requestRate(): number {
    return sum(this.runs.map(({ overall }) => overall.requests)) / this.seconds;
  }

  bottleneck(): Bottleneck | null {
    const channel = this.queueing.bottleneck();
    const load = this.queueing.utilisation(channel);
    return load > 0 && load < Infinity ? { link: this.network.channelName(channel), load } : null;
  }
}
