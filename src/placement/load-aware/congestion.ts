import type { Channel, Network } from '../../model/network.js';
import type { Route } from '../../model/routes.js';
import { sharedSecondsPerByte } from '../../model/queueing-model.js';

/**
 * The part of the queueing model's mean delay that a placement can change: that of the backhaul
 * and the links. Above a utilisation called the knee, a link's cost goes on as a parabola instead
 * of growing infinite, so that a search can tell more overload from less.
 */
export class Congestion {
  /** Seconds of mean delay. */
  cost = 0;
  /** Per channel, the offered bit/s. */
  private readonly loads: Float64Array;
  private readonly costs: Float64Array;

  /** @param rate Requests per second over all cells. */
  constructor(
    private readonly network: Network,
    private readonly rate: number,
    private readonly knee: number,
  ) {
    this.loads = new Float64Array(network.channels.length);
    this.costs = new Float64Array(network.channels.length);
  }

  /** Puts `share` of all requests, of `bytes` each, on a route; a negative share takes them off. */
  add({ fetch }: Route, share: number, bytes: number): void {
    const { loads, costs } = this;
    let change = share * fetch.latency;
    for (let index = 0; index < fetch.hops.length; index++) {
      const hop = fetch.hops[index];
      loads[hop] += 8 * bytes * share * this.rate;
      const cost = this.costOf(this.network.channels[hop], loads[hop]);
      change += cost - costs[hop];
      costs[hop] = cost;
    }
    this.cost += change;
  }

  /** By Little's law, the mean number of transfers on the channel over the request rate. */
  private costOf(channel: Channel, load: number): number {
    const { knee, rate } = this;
    const beyond = load / channel.capacity - knee;
    if (beyond <= 0) return (load * sharedSecondsPerByte(channel, load)) / (8 * rate);
    const steps = beyond / (1 - knee);
    return (knee + steps + steps * steps) / (1 - knee) / rate;
  }
}

/** What one more byte per request adds to the mean delay on a link: the slope of its cost. */
export function marginalSecondsPerByte({ capacity }: Channel, load: number, knee: number): number {
  const idle = 1 - Math.min(knee, load / capacity);
  const beyond = Math.max(0, load / capacity - knee);
  return (8 / capacity / idle ** 2) * (1 + (2 * beyond) / idle);
}
