import type { Channel, Network } from './network.js';
import { routesInto } from './static-model.js';
import { bytesPerChannel, type Traffic } from './traffic.js';

/**
 * The mean time per byte on a `shared` channel that is offered `load` bit/s by Poisson requests,
 * whatever their size distribution. Infinity where the channel has no steady state.
 */
export function sharedSecondsPerByte({ bandwidth, capacity }: Channel, load: number): number {
  if (load >= capacity) return Infinity;
  if (capacity <= bandwidth) return 8 / (capacity - load);
  if (load === 0 || capacity === Infinity) return 8 / bandwidth;
  return (8 * meanDownloads(load, bandwidth, capacity)) / load; // Little's law
}

/** The mean of a birth-death process with P(n) = P(n - 1) * load / min(n * bandwidth, capacity). */
function meanDownloads(load: number, bandwidth: number, capacity: number): number {
  let term = 1;
  let mass = 1;
  let moment = 0;
  let downloads = 0;
  while ((downloads + 1) * bandwidth < capacity) {
    term *= load / (++downloads * bandwidth);
    mass += term;
    moment += downloads * term;
    // Rescaling keeps the terms finite in a cell with thousands of downloads.
    term /= mass;
    moment /= mass;
    mass = 1;
    if (term === 0) return moment;
  }
  // From here on the cell is full, and the terms are a geometric series.
  const rho = load / capacity;
  const tail = (term * rho) / (1 - rho);
  return (moment + tail * (downloads + 1 / (1 - rho))) / (mass + tail);
}

/** The queueing model of `traffic` spread evenly over `seconds` on `shared` links. */
export class QueueingModel {
  /** Per channel, the offered bit/s. */
  readonly loads: Float64Array;
  private readonly secondsPerByte: Float64Array;

  /** @param sentBytes By route, what loads the links: less than `traffic` where fetches are shared. */
  constructor(
    private readonly network: Network,
    private readonly traffic: Traffic,
    seconds: number,
    sentBytes = traffic.bytes,
  ) {
    this.loads = bytesPerChannel(network, { ...traffic, bytes: sentBytes }).map(
      (bytes) => bytes && (8 * bytes) / seconds,
    );
    this.secondsPerByte = this.loads.map((load, channel) =>
      sharedSecondsPerByte(network.channels[channel], load),
    );
  }

  /** Offered load over capacity; at 1 or more the channel's queue grows without bound. */
  utilisation(channel: number): number {
    const { capacity } = this.network.channels[channel];
    return capacity === Infinity ? 0 : this.loads[channel] / capacity;
  }

  /** The channel with the highest utilisation. */
  bottleneck(): number {
    let busiest = 0;
    for (let channel = 1; channel < this.loads.length; channel++) {
      if (this.utilisation(channel) > this.utilisation(busiest)) busiest = channel;
    }
    return busiest;
  }

  /** For the whole network, or for one cell. Null without requests or without a steady state. */
  meanDelay(cell?: number): number | null {
    let requests = 0;
    let total = 0;
    for (const { id, hops, latency } of routesInto(this.network, cell)) {
      if (this.traffic.requests[id] === 0) continue;
      requests += this.traffic.requests[id];
      total += this.traffic.requests[id] * latency;
      for (const hop of hops) total += this.traffic.bytes[id] * this.secondsPerByte[hop];
    }
    return requests > 0 && Number.isFinite(total) ? total / requests : null;
  }
}
