import { NONE } from '../core/ids.js';
import type { Network } from '../model/network.js';
import { pathAlong, type Path, type Route } from '../model/routes.js';
import type { LinkModel } from '../transfer/link-model.js';
import { ByteCounters, TrafficClass } from './byte-counters.js';
import type { Clock } from './clock.js';

export interface TransferOwner {
  /** The transfer has finished every hop before `transfer.hop`, and is not sending. */
  onProgress(transfer: Transfer): void;
}

/** Hears of a hop that was given up: the bytes that crossed it in vain, and those that never will. */
export type OnDiscard = (channel: number, wasted: number, unsent: number) => void;

/** Bytes on their way along a path to a cell's node or to one of its users. */
export class Transfer {
  owner!: TransferOwner;
  path!: Path;
  /** The index in the path of the first hop that is not finished. */
  hop = 0;
  cell = NONE;
  content = NONE;
  bytes = NaN;
  trafficClass: TrafficClass = TrafficClass.Request;
  /** Bytes that crossed each hop before it was truncated, and that no user has kept. */
  sentBefore = 0;
  isSending = false;
  /** When the latency of what it is sending began. */
  sentAt = NaN;

  constructor(readonly id: number) {}

  get hasArrived(): boolean {
    return this.hop === this.path.hops.length;
  }
}

/**
 * Runs transfers on the link model and counts their bytes. Transfers are pooled, and a transfer's
 * id is its flow in the link model.
 */
export class TransferManager {
  /**
   * Until this time on the scenario's clock, nothing can slow, cut or read a transfer. One that ends
   * by then needs no event: `countWhole` is all there is to it.
   */
  undisturbedUntil = -Infinity;
  private readonly pool: Transfer[] = [];
  private readonly free: Transfer[] = [];
  private readonly counters: ByteCounters;

  constructor(
    private readonly network: Network,
    private readonly links: LinkModel,
    private readonly clock: Clock,
  ) {
    this.counters = new ByteCounters(network);
  }

  get isIdle(): boolean {
    return this.free.length === this.pool.length;
  }

  /** On the clock's `now`. */
  nextTime(): number {
    return this.links.nextTime();
  }

  advance(): void {
    const flow = this.links.advance(this.clock.now);
    if (flow === NONE) return;
    const transfer = this.pool[flow];
    const { trafficClass, cell, path } = transfer;
    const end = this.endOfSending(transfer);
    for (let hop = transfer.hop; hop < end; hop++)
      this.counters.add(trafficClass, cell, path.hops[hop], transfer.bytes);
    transfer.isSending = false;
    transfer.hop = end;
    transfer.owner.onProgress(transfer);
  }

  /** The caller sets its `bytes`, and then calls `send`. */
  open(
    owner: TransferOwner,
    path: Path,
    cell: number,
    content: number,
    trafficClass: TrafficClass,
  ): Transfer {
    if (this.free.length === 0)
      this.free.push((this.pool[this.pool.length] = new Transfer(this.pool.length)));
    const transfer = this.free.pop() as Transfer;
    transfer.owner = owner;
    transfer.path = path;
    transfer.hop = 0;
    transfer.sentBefore = 0;
    transfer.cell = cell;
    transfer.content = content;
    transfer.trafficClass = trafficClass;
    return transfer;
  }

  countWhole({ hops, cell }: Route, bytes: number, trafficClass: TrafficClass): void {
    for (let hop = 0; hop < hops.length; hop++)
      this.counters.add(trafficClass, cell, hops[hop], bytes);
  }

  /** After `pause` seconds, sends the next hop, or the whole path where the link model does that. */
  send(transfer: Transfer, pause: number): void {
    const { now } = this.clock;
    transfer.isSending = true;
    transfer.sentAt = now + pause;
    this.links.send(transfer.id, transfer.path, transfer.hop, transfer.bytes, now, pause);
  }

  /** The bytes that have crossed the hop with this index in the transfer's path. */
  sentOver(transfer: Transfer, hop: number): number {
    const { id, path, bytes } = transfer;
    if (hop < transfer.hop) return bytes;
    if (!transfer.isSending || hop >= this.endOfSending(transfer)) return 0;
    return Math.max(0, bytes - this.links.unsent(id, path, hop, this.clock.now));
  }

  /** The bytes that have reached the end of its path. */
  delivered(transfer: Transfer): number {
    return this.sentOver(transfer, transfer.path.hops.length - 1);
  }

  /**
   * Gives up all but the first `keptHops` of the path. With none left, it closes the transfer.
   * @param keptBytes What its user has received and keeps, which is no waste.
   */
  truncate(transfer: Transfer, keptHops: number, keptBytes: number, onDiscard: OnDiscard): void {
    const { hops } = transfer.path;
    for (let hop = keptHops; hop < hops.length; hop++) {
      const sent = this.sentOver(transfer, hop);
      onDiscard(hops[hop], transfer.sentBefore + sent - keptBytes, transfer.bytes - sent);
    }
    if (keptHops === 0) return this.close(transfer);
    if (keptHops === hops.length) return;
    const mustResend = transfer.isSending && this.links.sendsWholePaths;
    if (mustResend) {
      const sent = this.sentOver(transfer, 0);
      this.stop(transfer);
      transfer.bytes -= sent;
      transfer.sentBefore += sent - keptBytes;
    }
    transfer.path = pathAlong(this.network, hops.slice(0, keptHops));
    // A negative pause credits the latency that has passed.
    if (mustResend) this.send(transfer, transfer.sentAt - this.clock.now);
  }

  /**
   * Lets a transfer go on along `path`, which differs from its own in the last hop alone.
   * @returns The bytes that have yet to cross that hop.
   */
  switchLastHop(transfer: Transfer, path: Path): number {
    const { id, hop, trafficClass, cell } = transfer;
    const last = path.hops.length - 1;
    const sent = this.delivered(transfer);
    // When it ends, the new channel will be credited with all the bytes.
    this.counters.add(trafficClass, cell, transfer.path.hops[last], sent);
    this.counters.add(trafficClass, cell, path.hops[last], -sent);
    transfer.path = path;
    if (transfer.isSending && this.endOfSending(transfer) > last) {
      const { now } = this.clock;
      const { latency } = this.links.sendsWholePaths
        ? path
        : this.network.channels[path.hops[last]];
      this.links.cancel(id, now);
      this.links.send(
        id,
        path,
        hop,
        transfer.bytes - sent,
        now,
        Math.max(transfer.sentAt - now, -latency),
      );
    }
    return transfer.bytes - sent;
  }

  close(transfer: Transfer): void {
    this.stop(transfer);
    this.free.push(transfer);
  }

  /** The counters as of now, with the parts of running hops that have been sent. */
  snapshot(): ByteCounters {
    const counters = this.counters.copy();
    for (const transfer of this.pool) if (transfer.isSending) this.countSent(counters, transfer);
    return counters;
  }

  private stop(transfer: Transfer): void {
    if (!transfer.isSending) return;
    this.countSent(this.counters, transfer);
    this.links.cancel(transfer.id, this.clock.now);
    transfer.isSending = false;
  }

  /** The index after the last hop that one `send` covers. */
  private endOfSending({ path, hop }: Transfer): number {
    return this.links.sendsWholePaths ? path.hops.length : hop + 1;
  }

  private countSent(counters: ByteCounters, transfer: Transfer): void {
    const { trafficClass, cell, path } = transfer;
    for (let hop = transfer.hop; hop < this.endOfSending(transfer); hop++)
      counters.add(trafficClass, cell, path.hops[hop], this.sentOver(transfer, hop));
  }
}
