import { formatDuration, formatNumber, formatShare } from '../../core/units.js';
import type { Warning } from '../../core/warnings.js';
import type { Network } from '../../model/network.js';
import { QueueingModel } from '../../model/queueing-model.js';
import type { Experiment } from '../experiment.js';
import type { Lookups, RequestGroup } from './collector.js';

/** Fewer transfers than this say nothing about a link's load. */
const MIN_TRANSFERS = 5;
/** By how many standard deviations a window's load must exceed capacity not to be chance. */
const SIGNIFICANCE = 3;
/** How many times the queueing model's delay a run must show before bursts are to blame. */
const BURST_FACTOR = 3;

/** A channel's sums. */
const TRANSFERS = 0;
const BYTES = 1;
const WINDOW_BYTES = 2;
const WINDOW_SQUARES = 3;
/** Of first lookups alone: what they carry themselves, and what a joined fetch carries for them. */
const FIRST_OWN_BYTES = 4;
const FIRST_JOINED_BYTES = 5;
const FIELDS = 6;

export function shareOfCapacity(capacity: number, bytes: number, seconds: number): number | null {
  return capacity < Infinity && seconds > 0 ? (8 * bytes) / (capacity * seconds) : null;
}

/** What requests ask of each channel, whether or not it can carry that, and where it cannot. */
export class OfferedLoad {
  private readonly network: Network;
  private readonly sums: Float64Array;
  /** Per channel, its highest load in a window that was clearly over capacity, and that start. */
  private readonly peaks: Float64Array;
  private readonly peakStarts: Float64Array;
  private totalDelay = 0;
  private totalLatency = 0;

  constructor(private readonly experiment: Experiment) {
    this.network = experiment.network;
    this.sums = new Float64Array(FIELDS * this.network.channels.length);
    this.peaks = new Float64Array(this.network.channels.length);
    this.peakStarts = this.peaks.slice();
  }

  onLookups({ route, count, bytes, squares, areFirst }: Lookups): void {
    const { sums } = this;
    for (const channel of route.hops) {
      const at = FIELDS * channel;
      sums[at + TRANSFERS] += count;
      sums[at + WINDOW_BYTES] += bytes;
      sums[at + WINDOW_SQUARES] += squares;
      if (areFirst) sums[at + FIRST_OWN_BYTES] += bytes;
    }
  }

  onCancel(channel: number, bytes: number): void {
    this.sums[FIELDS * channel + WINDOW_BYTES] -= bytes;
  }

  onGroup({ route, count, bytes, delay, single }: RequestGroup): void {
    this.totalDelay += delay;
    this.totalLatency += count * route.latency;
    if (!single?.joinedRoute) return;
    for (const channel of route.hops.slice(0, -single.joinedRoute.hops.length))
      this.sums[FIELDS * channel + FIRST_JOINED_BYTES] += bytes;
  }

  closeWindow(start: number, seconds: number, countsForPeak: boolean): void {
    const { sums } = this;
    this.poolRings();
    this.network.channels.forEach(({ capacity }, channel) => {
      const at = FIELDS * channel;
      const bytes = sums[at + WINDOW_BYTES];
      // The variance of a compound Poisson sum is the expected sum of its squared terms.
      const atLeast = bytes - SIGNIFICANCE * Math.sqrt(sums[at + WINDOW_SQUARES]);
      sums[at + BYTES] += bytes;
      sums[at + WINDOW_BYTES] = sums[at + WINDOW_SQUARES] = 0;
      if (!countsForPeak || (shareOfCapacity(capacity, atLeast, seconds) ?? 0) < 1) return;
      const load = shareOfCapacity(capacity, bytes, seconds) as number;
      if (load > this.peaks[channel])
        [this.peaks[channel], this.peakStarts[channel]] = [load, start];
    });
  }

  /** As a share of its capacity, over the time in which requests were made; of a ring, its cell's. */
  loadOf(index: number): number | null {
    const channel = this.network.channels[index].medium ?? index;
    const { capacity } = this.network.channels[channel];
    return shareOfCapacity(capacity, this.sums[FIELDS * channel + BYTES], this.seconds);
  }

  /** The gravest overload, if there is any: throughout, in a window, or in shorter bursts. */
  warnings(): Warning[] {
    const { transfers, window, start } = this.experiment;
    const effectOr = (effect: string): string =>
      transfers === 'dedicated'
        ? 'Dedicated transfers ignore that, so no real network would give these delays.'
        : effect;
    const saturated = this.worstOf(
      this.peaks.map((_, channel) =>
        this.sums[FIELDS * channel + TRANSFERS] >= MIN_TRANSFERS ? (this.loadOf(channel) ?? 0) : 0,
      ),
    );
    if (saturated) {
      const effect = 'Its queue grows without bound, so delays depend on the length of the run.';
      const advice = 'Lower the request rate or raise the bandwidth.';
      const message = `Saturated: ${saturated.text}. ${effectOr(effect)} ${advice}`;
      return [{ kind: 'saturated', message }];
    }
    const overloaded = this.worstOf(this.peaks);
    if (!overloaded) return this.burstWarnings();
    const when = formatDuration(this.peakStarts[overloaded.channel] - start);
    const message =
      `Overloaded in the busiest ${formatDuration(window)}, ${when} into the run: ` +
      `${overloaded.text}. ${effectOr('Its queue grows for as long as that lasts.')}`;
    return [{ kind: 'overloaded-at-peak', message }];
  }

  /** Moves the window's sums of outer rings to the innermost, as bytes of equal airtime. */
  private poolRings(): void {
    const { sums } = this;
    const { channels } = this.network;
    channels.forEach(({ medium, bandwidth }, channel) => {
      if (medium === undefined || medium === channel) return;
      const [from, to] = [FIELDS * channel, FIELDS * medium];
      const weight = channels[medium].bandwidth / bandwidth;
      sums[to + TRANSFERS] += sums[from + TRANSFERS];
      sums[to + WINDOW_BYTES] += weight * sums[from + WINDOW_BYTES];
      sums[to + WINDOW_SQUARES] += weight ** 2 * sums[from + WINDOW_SQUARES];
      sums[from + TRANSFERS] = sums[from + WINDOW_BYTES] = sums[from + WINDOW_SQUARES] = 0;
    });
  }

  private get seconds(): number {
    const { start, warmup, end } = this.experiment;
    return end - (start + warmup);
  }

  /** An overload that is too short to show in any window still shows in the delay. */
  private burstWarnings(): Warning[] {
    const { transfers, outages } = this.experiment;
    if (transfers === 'dedicated' || outages.length > 0) return [];
    const column = (field: number): Float64Array =>
      this.peaks.map((_, channel) => this.sums[FIELDS * channel + field]);
    const { secondsPerByte } = new QueueingModel(
      this.network,
      column(FIRST_OWN_BYTES),
      this.seconds,
    );
    const joined = column(FIRST_JOINED_BYTES);
    const expected = column(FIRST_OWN_BYTES)
      .map((bytes, channel) => bytes + joined[channel])
      .reduce(
        (total, bytes, channel) => total + (bytes && bytes * secondsPerByte[channel]),
        (this.network.roundTrip ? 2 : 1) * this.totalLatency,
      );
    const factor = this.totalDelay / expected;
    if (!(factor >= BURST_FACTOR)) return [];
    const message =
      `Overloaded in bursts: the mean delay is ${formatNumber(factor)} times what the same requests would ` +
      'see at an even rate, so most of it is spent in queues. A shorter `window` shows when and where.';
    return [{ kind: 'overloaded-at-peak', message }];
  }

  /** The channel with the highest load, if that is 1 or more. */
  private worstOf(loads: Float64Array): { channel: number; text: string } | undefined {
    const others = loads.filter((load) => load >= 1).length - 1;
    if (others < 0) return undefined;
    const channel = loads.reduce((best, load, index) => (load > loads[best] ? index : best), 0);
    const rest = others === 1 ? '1 other link is' : `${others} other links are`;
    const offer = `is offered ${formatShare(loads[channel], 0)} of what it can carry`;
    const more = others > 0 ? `, and ${rest} over 100%` : '';
    return { channel, text: `${this.network.resourceName(channel)} ${offer}${more}` };
  }
}
