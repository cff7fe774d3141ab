import { grown } from '../core/arrays.js';
import { EventQueue, EventSlots } from '../core/event-queue.js';
import { NONE } from '../core/ids.js';
import type { Channel, Path } from '../model/network.js';
import { FlowGroup } from './flow-group.js';
import type { Transfers } from './transfers.js';

/** On a channel without a capacity: nothing can change when the flow ends. */
const UNCONTENDED = 0;
/** Waiting out the latency of a channel with a capacity. */
const WAITING = 1;
const SHARING = 2;

/**
 * Store-and-forward transfers. A channel's capacity is split equally among its flows (processor
 * sharing), and no flow gets more than the channel's bandwidth.
 */
export class HopByHop implements Transfers {
  readonly isPipelined = false;
  /** Event c is the next completion on channel c; the flows' own events follow the channels'. */
  private readonly events = new EventQueue();
  private readonly groups: readonly FlowGroup[];
  private states = new Uint8Array(16);
  private channelOf = new Int32Array(16);
  private sizes = new Float64Array(16);

  constructor(private readonly channels: readonly Channel[]) {
    const slots = new EventSlots();
    this.groups = channels.map(() => new FlowGroup(slots));
  }

  nextTime(): number {
    return this.events.nextTime;
  }

  advance(now: number): number {
    const event = this.events.peek();
    if (event < this.channels.length) {
      const flow = this.groups[event].first();
      this.leave(flow, event, now);
      return flow;
    }
    this.events.cancel(event);
    const flow = event - this.channels.length;
    if (this.states[flow] === UNCONTENDED) return flow;
    this.join(flow, now);
    return NONE;
  }

  send(flow: number, path: Path, hop: number, bytes: number, now: number, pause: number): void {
    if (flow >= this.states.length) this.makeRoom(flow + 1);
    const channel = path.hops[hop];
    const { bandwidth, capacity, latency } = this.channels[channel];
    const wait = pause + latency;
    this.channelOf[flow] = channel;
    this.sizes[flow] = bytes;
    if (capacity === Infinity) {
      this.states[flow] = UNCONTENDED;
      this.events.schedule(this.channels.length + flow, now + wait + (8 * bytes) / bandwidth);
    } else if (wait > 0) {
      this.states[flow] = WAITING;
      this.events.schedule(this.channels.length + flow, now + wait);
    } else {
      this.join(flow, now);
    }
  }

  unsent(flow: number, now: number): number {
    const channel = this.channelOf[flow];
    if (this.states[flow] === SHARING) return this.groups[channel].unsent(flow, now);
    if (this.states[flow] === WAITING) return this.sizes[flow];
    const secondsLeft = Math.max(0, this.events.timeOf(this.channels.length + flow) - now);
    return Math.min(this.sizes[flow], (secondsLeft * this.channels[channel].bandwidth) / 8);
  }

  cancel(flow: number, now: number): void {
    if (this.states[flow] === SHARING) this.leave(flow, this.channelOf[flow], now);
    else this.events.cancel(this.channels.length + flow);
  }

  private join(flow: number, now: number): void {
    this.states[flow] = SHARING;
    this.groups[this.channelOf[flow]].add(flow, this.sizes[flow], now);
    this.reshare(this.channelOf[flow], now);
  }

  private leave(flow: number, channel: number, now: number): void {
    this.groups[channel].remove(flow);
    if (this.groups[channel].size === 0) this.events.cancel(channel);
    else this.reshare(channel, now);
  }

  private reshare(channel: number, now: number): void {
    const { bandwidth, capacity } = this.channels[channel];
    const group = this.groups[channel];
    this.events.schedule(channel, group.runAt(Math.min(bandwidth, capacity / group.size), now));
  }

  private makeRoom(flows: number): void {
    this.states = grown(this.states, flows);
    this.channelOf = grown(this.channelOf, flows);
    this.sizes = grown(this.sizes, flows);
  }
}
