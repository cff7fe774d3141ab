import { NONE } from '../core/ids.js';
import { BACKHAUL, type Network, type Path, type Route } from '../model/network.js';
import type { Transfers } from '../transfer/transfers.js';
import type { Clock } from './clock.js';

/** Whom a trip's bytes are booked to. */
export enum Account {
  Request,
  Warmup,
  Fill,
}

export interface TripOwner {
  /** The trip has finished every hop before `trip.hop`, and is not sending. */
  onProgress(trip: Trip): void;
}

/** Bytes on their way along a path to a cell's node or to one of its users. */
export class Trip {
  owner!: TripOwner;
  path!: Path;
  /** The index in the path of the first hop that is not finished. */
  hop = 0;
  cell = NONE;
  content = NONE;
  bytes = NaN;
  account = Account.Request;
  /** Bytes that crossed each hop before it was shortened, and that no user has kept. */
  sentBefore = 0;
  isSending = false;
  /** When the latency of what it is sending began. */
  sentAt = NaN;

  constructor(readonly id: number) {}

  get hasArrived(): boolean {
    return this.hop === this.path.hops.length;
  }
}

/** The bytes carried so far. */
export class Ledger {
  constructor(
    readonly byChannel: Float64Array,
    /** Over the backhaul, by account. */
    readonly backhaul: Float64Array,
    /** Over the backhaul for measured requests, by the cell that they go to. */
    readonly backhaulByCell: Float64Array,
  ) {}

  book(account: Account, cell: number, channel: number, bytes: number): void {
    this.byChannel[channel] += bytes;
    if (channel !== BACKHAUL) return;
    this.backhaul[account] += bytes;
    if (account === Account.Request) this.backhaulByCell[cell] += bytes;
  }

  copy(): Ledger {
    return new Ledger(this.byChannel.slice(), this.backhaul.slice(), this.backhaulByCell.slice());
  }
}

/** Runs trips on the links, and books what they carry. Trips are pooled; ids index the pool. */
export class Carrier {
  /**
   * Until this time on the scenario's clock, nothing can slow, cut or read a transfer. One that ends
   * by then needs no trip and no event.
   */
  undisturbedUntil = -Infinity;
  private readonly trips: Trip[] = [];
  private readonly free: Trip[] = [];
  private readonly ledger: Ledger;

  constructor(
    network: Network,
    private readonly transfers: Transfers,
    private readonly clock: Clock,
  ) {
    const zeros = (length: number): Float64Array => new Float64Array(length);
    const accounts = Account.Fill + 1;
    this.ledger = new Ledger(
      zeros(network.channels.length),
      zeros(accounts),
      zeros(network.nodes.length),
    );
  }

  get isIdle(): boolean {
    return this.free.length === this.trips.length;
  }

  /** On the clock's `now`. */
  nextTime(): number {
    return this.transfers.nextTime();
  }

  advance(): void {
    const flow = this.transfers.advance(this.clock.now);
    if (flow === NONE) return;
    const trip = this.trips[flow];
    trip.isSending = false;
    const { hops } = trip.path;
    const end = this.stageEnd(trip);
    for (let hop = trip.hop; hop < end; hop++)
      this.ledger.book(trip.account, trip.cell, hops[hop], trip.bytes);
    trip.hop = end;
    trip.owner.onProgress(trip);
  }

  open(owner: TripOwner, path: Path, cell: number, content: number, account: Account): Trip {
    if (this.free.length === 0)
      this.free.push((this.trips[this.trips.length] = new Trip(this.trips.length)));
    const trip = this.free.pop() as Trip;
    trip.owner = owner;
    trip.path = path;
    trip.hop = 0;
    trip.sentBefore = 0;
    trip.cell = cell;
    trip.content = content;
    trip.account = account;
    return trip;
  }

  /** Books a transfer that ends before `undisturbedUntil`. */
  bookWhole({ hops, cell }: Route, bytes: number, account: Account): void {
    for (let hop = 0; hop < hops.length; hop++) this.ledger.book(account, cell, hops[hop], bytes);
  }

  /** Sends the next hop, or the whole path where the transfers take that. */
  send(trip: Trip, pause: number): void {
    trip.isSending = true;
    trip.sentAt = this.clock.now + pause;
    this.transfers.send(trip.id, trip.path, trip.hop, trip.bytes, this.clock.now, pause);
  }

  /** The bytes that have crossed the hop with this index in the trip's path. */
  sentOver(trip: Trip, hop: number): number {
    if (hop < trip.hop) return trip.bytes;
    if (!trip.isSending || hop >= this.stageEnd(trip)) return 0;
    return Math.max(0, trip.bytes - this.transfers.unsent(trip.id, trip.path, hop, this.clock.now));
  }

  /** Cancels what the trip is sending, if anything. */
  stop(trip: Trip): void {
    if (!trip.isSending) return;
    this.bookSent(this.ledger, trip);
    this.transfers.cancel(trip.id, this.clock.now);
    trip.isSending = false;
  }

  /** Lets the trip go on along `prefix`, the start of its path, and no further. */
  shorten(trip: Trip, prefix: Path, kept: number): void {
    const mustResend = trip.isSending && this.transfers.sendsWholePaths;
    if (mustResend) {
      const sent = this.sentOver(trip, 0);
      this.stop(trip);
      trip.bytes -= sent;
      trip.sentBefore += sent - kept;
    }
    trip.path = prefix;
    // A negative pause credits the latency that has passed.
    if (mustResend) this.send(trip, trip.sentAt - this.clock.now);
  }

  close(trip: Trip): void {
    this.stop(trip);
    this.free.push(trip);
  }

  /** The ledger as of now, with the parts of running hops that have been sent. */
  statement(): Ledger {
    const ledger = this.ledger.copy();
    for (const trip of this.trips) {
      if (trip.isSending) this.bookSent(ledger, trip);
    }
    return ledger;
  }

  private stageEnd(trip: Trip): number {
    return this.transfers.sendsWholePaths ? trip.path.hops.length : trip.hop + 1;
  }

  private bookSent(ledger: Ledger, trip: Trip): void {
    const end = this.stageEnd(trip);
    for (let hop = trip.hop; hop < end; hop++) {
      ledger.book(trip.account, trip.cell, trip.path.hops[hop], this.sentOver(trip, hop));
    }
  }
}
