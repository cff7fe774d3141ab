import { formatDuration, formatShare } from '../../core/units.js';
import type { Warning } from '../../core/warnings.js';
import { BACKHAUL, type Network, type Route } from '../../model/network.js';
import { Account, type Carrier, type Ledger } from '../carrier.js';
import type { BackhaulFigures, LinkFigures } from './figures.js';

/** Fewer transfers than this say nothing about a link's load. */
const FEWEST_OFFERS = 5;
/** By how many standard deviations a window's offer must exceed capacity not to be chance. */
const SIGNIFICANCE = 3;

/** Each route's record of offers: their number, bytes and squared bytes. */
const FIELDS = 3;

/** Measures, window by window, what each channel is offered and what it carries. */
export class LinkMeter {
  private readonly offersByRoute: Float64Array;
  private readonly retracted: Float64Array;
  private readonly offers: Float64Array;
  private readonly offeredBytes: Float64Array;
  private readonly peakUtilisation: Float64Array;
  /** The highest offered load of a window in which it was clearly above capacity. */
  private readonly peakOverload: Float64Array;
  /** When that window began, in seconds from the run's start. */
  private readonly peakOverloadStart: Float64Array;
  private first: Ledger;
  private last: Ledger;
  private seconds = 0;

  constructor(
    private readonly network: Network,
    private readonly carrier: Carrier,
  ) {
    this.offersByRoute = new Float64Array(FIELDS * network.routes.length);
    this.offers = new Float64Array(network.channels.length);
    this.retracted = this.offers.slice();
    this.offeredBytes = this.offers.slice();
    this.peakUtilisation = this.offers.slice();
    this.peakOverload = this.offers.slice();
    this.peakOverloadStart = this.offers.slice();
    this.first = this.last = carrier.statement();
  }

  /** Forgets what has been carried so far. */
  begin(): void {
    this.first = this.last = this.carrier.statement();
  }

  /** Per channel, the bytes carried up to the last window's end. */
  get carried(): Float64Array {
    return this.last.byChannel;
  }

  get backhaulByCell(): Float64Array {
    return this.last.backhaulByCell;
  }

  offer({ id }: Route, bytes: number): void {
    this.offersByRoute[FIELDS * id]++;
    this.offersByRoute[FIELDS * id + 1] += bytes;
    this.offersByRoute[FIELDS * id + 2] += bytes * bytes;
  }

  retract(channel: number, bytes: number): void {
    this.retracted[channel] += bytes;
  }

  /** @param countsForPeak False for a last window that is too short to be more than noise. */
  closeWindow(start: number, seconds: number, countsForPeak: boolean): BackhaulFigures {
    const before = this.last;
    this.last = this.carrier.statement();
    this.seconds += seconds;
    const { bytes, squares } = this.collectOffers();
    for (let channel = 0; countsForPeak && channel < bytes.length; channel++) {
      const carried = this.last.byChannel[channel] - before.byChannel[channel];
      const utilisation = this.shareOfCapacity(channel, carried, seconds) ?? 0;
      this.peakUtilisation[channel] = Math.max(this.peakUtilisation[channel], utilisation);
      const atLeast = bytes[channel] - SIGNIFICANCE * Math.sqrt(squares[channel]);
      if ((this.shareOfCapacity(channel, atLeast, seconds) ?? 0) < 1) continue;
      const overload = this.shareOfCapacity(channel, bytes[channel], seconds) as number;
      if (overload <= this.peakOverload[channel]) continue;
      this.peakOverload[channel] = overload;
      this.peakOverloadStart[channel] = start;
    }
    return this.backhaulSince(before, seconds);
  }

  backhaul(): BackhaulFigures {
    return this.backhaulSince(this.first, this.seconds);
  }

  /** @param offerSeconds For how long requests were being made. */
  links(offerSeconds: number): LinkFigures[] {
    return this.network.channels.map((_, channel) => {
      const bytes = this.last.byChannel[channel] - this.first.byChannel[channel];
      const utilisation = this.shareOfCapacity(channel, bytes, this.seconds);
      return {
        bytes,
        utilisation,
        peakUtilisation: utilisation && Math.max(utilisation, this.peakUtilisation[channel]),
        offeredLoad: this.shareOfCapacity(channel, this.offeredBytes[channel], offerSeconds),
      };
    });
  }

  warnings(links: readonly LinkFigures[], window: number, isDedicated: boolean): Warning[] {
    const saturated = this.worstOf(
      links.map(({ offeredLoad }, c) => (this.offers[c] >= FEWEST_OFFERS ? (offeredLoad ?? 0) : 0)),
    );
    const unreal = 'Dedicated transfers ignore that, so no real network would give these delays.';
    if (saturated) {
      const effect = 'Its queue grows without bound, so delays depend on the length of the run.';
      const advice = 'Lower the request rate or raise the bandwidth.';
      const message = `Saturated: ${saturated}. ${isDedicated ? unreal : effect} ${advice}`;
      return [{ kind: 'saturated', message }];
    }
    const overloaded = this.worstOf([...this.peakOverload]);
    if (!overloaded) return [];
    const effect = isDedicated ? unreal : 'Its queue grows for as long as that lasts.';
    const peak = this.peakOverload.reduce((most, load) => Math.max(most, load));
    const start = this.peakOverloadStart[this.peakOverload.indexOf(peak)];
    const message = `Overloaded in the busiest ${formatDuration(window)}, ${formatDuration(start)} into the run: ${overloaded}. ${effect}`;
    return [{ kind: 'overloaded-at-peak', message }];
  }

  /** Names the channel with the highest load, if that is 1 or more. */
  private worstOf(loads: readonly number[]): string | undefined {
    const others = loads.filter((load) => load >= 1).length - 1;
    if (others < 0) return undefined;
    const worst = loads.reduce((best, load, channel) => (load > loads[best] ? channel : best), 0);
    const rest = others === 1 ? '1 other link is' : `${others} other links are`;
    const offer = `is offered ${formatShare(loads[worst], 0)} of what it can carry`;
    return `${this.network.channelName(worst)} ${offer}${others > 0 ? `, and ${rest} over 100%` : ''}`;
  }

  private collectOffers(): { bytes: Float64Array; squares: Float64Array } {
    const bytes = this.retracted.map((retracted) => -retracted);
    const squares = new Float64Array(bytes.length);
    for (const { id, hops } of this.network.routes) {
      if (this.offersByRoute[FIELDS * id] === 0) continue;
      for (const hop of hops) {
        this.offers[hop] += this.offersByRoute[FIELDS * id];
        bytes[hop] += this.offersByRoute[FIELDS * id + 1];
        squares[hop] += this.offersByRoute[FIELDS * id + 2];
      }
    }
    bytes.forEach((offered, channel) => (this.offeredBytes[channel] += offered));
    this.offersByRoute.fill(0);
    this.retracted.fill(0);
    return { bytes, squares };
  }

  private backhaulSince(before: Ledger, seconds: number): BackhaulFigures {
    const { backhaul, byChannel } = this.last;
    const carried = byChannel[BACKHAUL] - before.byChannel[BACKHAUL];
    return {
      backhaulBytes: backhaul[Account.Request] - before.backhaul[Account.Request],
      fillBackhaulBytes: backhaul[Account.Fill] - before.backhaul[Account.Fill],
      backhaulUtilisation: this.shareOfCapacity(BACKHAUL, carried, seconds),
    };
  }

  private shareOfCapacity(channel: number, bytes: number, seconds: number): number | null {
    const { capacity } = this.network.channels[channel];
    return capacity < Infinity && seconds > 0 ? (8 * bytes) / (capacity * seconds) : null;
  }
}
