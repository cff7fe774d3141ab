import { sum } from '../../core/arrays.js';
import type { Warning } from '../../core/warnings.js';
import { TrafficClass, type ByteCounters } from '../byte-counters.js';
import type { Experiment } from '../experiment.js';
import type { RunState } from '../run-state.js';
import type { Collector, Lookups, RequestGroup } from './collector.js';
import { OfferedLoad, shareOfCapacity } from './offered-load.js';

/** Over all gateways. */
interface BackhaulFigures {
  /** For requests. */
  readonly backhaulBytes: number;
  /** For epochs. */
  readonly fillBackhaulBytes: number;
  /** Of both together. */
  readonly backhaulUtilisation: number | null;
}

interface PeakFigures {
  /** In the busiest window. */
  readonly peakBackhaulUtilisation: number | null;
}

/** Of one channel. The shares are of its capacity, and null where that is unlimited. */
interface ChannelFigures {
  readonly bytes: number;
  readonly utilisation: number | null;
  readonly peakUtilisation: number | null;
  /** What requests needed of it, repeats included, over the time in which they were made. */
  readonly offeredLoad: number | null;
}

interface Snapshot {
  readonly time: number;
  readonly counters: ByteCounters;
}

/** What the channels carry, by the time of the transfer, and what they are offered. */
export class LinkCollector implements Collector {
  private readonly offered: OfferedLoad;
  private readonly byWindow: BackhaulFigures[] = [];
  /** By channel. */
  private readonly peaks: Float64Array;
  private backhaulPeak = 0;
  private first!: Snapshot;
  private last?: Snapshot;

  constructor(
    private readonly state: RunState,
    private readonly experiment: Experiment,
  ) {
    this.offered = new OfferedLoad(experiment);
    this.peaks = new Float64Array(state.network.channels.length);
  }

  onLookups(lookups: Lookups): void {
    this.offered.onLookups(lookups);
  }

  onCancel(channel: number, bytes: number): void {
    this.offered.onCancel(channel, bytes);
  }

  onGroup(group: RequestGroup): void {
    this.offered.onGroup(group);
  }

  onBoundary(time: number): void {
    const before = this.last;
    const now = (this.last = { time, counters: this.state.transfers.snapshot() });
    if (!before) {
      this.first = now;
      return;
    }
    const backhaul = this.backhaulBetween(before, now);
    // A last window that is much shorter than the others would give a peak by chance.
    const countsForPeak = time - before.time >= this.experiment.window / 2;
    this.byWindow.push(backhaul);
    this.offered.closeWindow(before.time, time - before.time, countsForPeak);
    if (!countsForPeak) return;
    this.backhaulPeak = Math.max(this.backhaulPeak, backhaul.backhaulUtilisation ?? 0);
    this.peaks.forEach((peak, channel) => {
      this.peaks[channel] = Math.max(peak, this.utilisationBetween(before, now, channel) ?? 0);
    });
  }

  window(index: number): BackhaulFigures {
    return this.byWindow[index];
  }

  finish(): {
    overall: BackhaulFigures & PeakFigures;
    nodes: Pick<BackhaulFigures, 'backhaulBytes'>[];
    links: ChannelFigures[];
    warnings: Warning[];
  } {
    const { first, last = first } = this;
    const backhaul = this.backhaulBetween(first, last);
    const atLeast = (mean: number | null, peak: number): number | null =>
      mean && Math.max(mean, peak);
    return {
      overall: {
        ...backhaul,
        peakBackhaulUtilisation: atLeast(backhaul.backhaulUtilisation, this.backhaulPeak),
      },
      nodes: Array.from(last.counters.backhaulByCell, (backhaulBytes) => ({ backhaulBytes })),
      links: Array.from(this.peaks, (peak, channel) => {
        const utilisation = this.utilisationBetween(first, last, channel);
        return {
          bytes: carriedBetween(first, last, channel),
          utilisation,
          peakUtilisation: atLeast(utilisation, peak),
          offeredLoad: this.offered.loadOf(channel),
        };
      }),
      warnings: this.offered.warnings(),
    };
  }

  private utilisationBetween(from: Snapshot, to: Snapshot, channel: number): number | null {
    const { capacity } = this.state.network.channels[channel];
    return shareOfCapacity(capacity, carriedBetween(from, to, channel), to.time - from.time);
  }

  private backhaulBetween(from: Snapshot, to: Snapshot): BackhaulFigures {
    const { gateways } = this.state.network;
    const bytesFor = (trafficClass: TrafficClass): number =>
      to.counters.backhaul[trafficClass] - from.counters.backhaul[trafficClass];
    return {
      backhaulBytes: bytesFor(TrafficClass.Request),
      fillBackhaulBytes: bytesFor(TrafficClass.Fill),
      backhaulUtilisation: shareOfCapacity(
        sum(gateways.map(({ bandwidth }) => bandwidth)),
        sum(gateways.map((_, channel) => carriedBetween(from, to, channel))),
        to.time - from.time,
      ),
    };
  }
}

function carriedBetween(from: Snapshot, to: Snapshot, channel: number): number {
  return to.counters.byChannel[channel] - from.counters.byChannel[channel];
}
