import type { Channel, Network } from './network.js';
import type { Traffic } from './traffic.js';

/**
 * The mean time per byte on a `shared` channel that is offered `load` bit/s by Poisson requests,
 * whatever their size distribution: processor sharing (Kleinrock, "Time-shared systems", JACM
 * 1967). Infinity where the channel has no steady state.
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

/** The queueing model of bytes that are spread evenly over `seconds` on `shared` links. */
export class QueueingModel {
  /** Per channel, the offered bit/s. */
  readonly loads: Float64Array;
  /** Per channel, at that load. */
  readonly secondsPerByte: Float64Array;
  private readonly utilisations: Float64Array;

  constructor(
    private readonly network: Network,
    bytesByChannel: Float64Array,
    seconds: number,
  ) {
    this.loads = bytesByChannel.map((bytes) => bytes && (8 * bytes) / seconds);
    const { channels } = network;
    this.utilisations = new Float64Array(channels.length);
    channels.forEach(({ capacity, medium }, channel) => {
      if (capacity < Infinity)
        this.utilisations[medium ?? channel] += this.loads[channel] / capacity;
    });
    this.secondsPerByte = Float64Array.from(channels, (channel, index) => {
      if (channel.medium === undefined) return sharedSecondsPerByte(channel, this.loads[index]);
      // Airtime is processor sharing too, of work that is a download's time at its ring's rate.
      return 8 / (channel.bandwidth * Math.max(0, 1 - this.utilisation(index)));
    });
  }

  /** Offered load over capacity, for a ring its whole cell's; at 1 or more the queue grows. */
  utilisation(channel: number): number {
    return this.utilisations[this.network.channels[channel].medium ?? channel];
  }

  /** The channel with the highest utilisation. */
  bottleneck(): number {
    let busiest = 0;
    for (let channel = 1; channel < this.loads.length; channel++) {
      if (this.utilisation(channel) > this.utilisation(busiest)) busiest = channel;
    }
    return busiest;
  }

  /** Of the requests in `traffic`. Null without requests or without a steady state. */
  meanDelay(traffic: Traffic): number | null {
    let requests = 0;
    let total = 0;
    for (const carried of traffic) {
      if (carried.requests === 0) continue;
      requests += carried.requests;
      total += carried.requests * carried.route.latency;
      for (const hop of carried.route.hops) total += carried.bytes * this.secondsPerByte[hop];
    }
    return requests > 0 && Number.isFinite(total) ? total / requests : null;
  }
}
