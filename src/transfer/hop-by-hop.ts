import { grown } from '../core/arrays.js';
import { EventQueue, HeapPositions } from '../core/event-queue.js';
import { NONE } from '../core/ids.js';
import type { Channel } from '../model/network.js';
import type { Path } from '../model/routes.js';
import { FlowGroup } from './flow-group.js';
import type { LinkModel } from './link-model.js';

/** At a steady rate, with an event of its own: it is alone, or its channel has no capacity. */
const STEADY = 0;
/** Waiting out the latency of a channel with a capacity. */
const WAITING = 1;
/** In its channel's group. */
const SHARING = 2;

/** In place of a channel's lone flow, while its group is in use. */
const MANY = -2;

/** A channel's row. One row costs a hop one miss in the processor's cache, and six lists six. */
const LATENCY = 0;
const CAPACITY = 1;
/** The bit/s of a flow that is alone on it. */
const TOP_RATE = 2;
/** The channel whose capacity it uses, and what a byte counts for there. */
const MEDIUM = 3;
const WEIGHT = 4;
const LONE_FLOW = 5;
const FIELDS = 6;

/**
 * Store-and-forward transfers. A channel's capacity is split equally among its flows (processor
 * sharing), and no flow gets more than the channel's bandwidth. Most flows have their channel to
 * themselves, so a group is formed only when a second one comes. The rings of a cell are one group,
 * in which a slower ring's bytes weigh more: equal shares of that are equal shares of airtime.
 */
export class HopByHop implements LinkModel {
  readonly sendsWholePaths = false;
  /** Event c is the next completion in channel c's group; the flows' own events follow those. */
  private readonly events = new EventQueue();
  private readonly channelCount: number;
  private readonly rows: Float64Array;
  private readonly groups: readonly FlowGroup[];
  /** A flow whose event is over but still queued, since its next hop can move it for less. */
  private spent = NONE;
  private states = new Uint8Array(16);
  private channelOf = new Int32Array(16);
  private sizes = new Float64Array(16);

  constructor(channels: readonly Channel[]) {
    this.channelCount = channels.length;
    const topRates = channels.map(({ bandwidth, capacity }) => Math.min(bandwidth, capacity));
    this.rows = Float64Array.from(
      channels.flatMap(({ latency, capacity, medium: shared }, channel) => {
        const [rate, medium] = [topRates[channel], shared ?? channel];
        return [latency, capacity, rate, medium, topRates[medium] / rate, NONE];
      }),
    );
    const positions = new HeapPositions();
    this.groups = channels.map(() => new FlowGroup(positions));
  }

  nextTime(): number {
    if (this.spent !== NONE) this.events.cancel(this.channelCount + this.spent);
    this.spent = NONE;
    return this.events.nextTime;
  }

  advance(now: number): number {
    const event = this.events.peek();
    const flow = event < this.channelCount ? this.groups[event].first() : event - this.channelCount;
    const hasWaited = this.states[flow] === WAITING;
    if (event < this.channelCount) this.leaveGroup(flow, event, now);
    else this.leaveChannel((this.spent = flow));
    if (!hasWaited) return flow;
    this.start(flow, this.channelOf[flow], now);
    return NONE;
  }

  send(flow: number, path: Path, hop: number, bytes: number, now: number, pause: number): void {
    if (flow >= this.states.length) this.makeRoom(flow + 1);
    const own = FIELDS * path.hops[hop];
    const channel = this.rows[own + MEDIUM] | 0;
    const wait = pause + this.rows[FIELDS * channel + LATENCY];
    this.channelOf[flow] = channel;
    this.sizes[flow] = bytes * this.rows[own + WEIGHT];
    if (wait === 0 || this.rows[FIELDS * channel + CAPACITY] === Infinity) {
      this.start(flow, channel, now + wait);
    } else {
      this.states[flow] = WAITING;
      this.schedule(flow, now + wait);
    }
  }

  unsent(flow: number, path: Path, hop: number, now: number): number {
    const weight = this.rows[FIELDS * path.hops[hop] + WEIGHT];
    if (this.states[flow] === STEADY) return this.steadyUnsent(flow, now) / weight;
    if (this.states[flow] === WAITING) return this.sizes[flow] / weight;
    return this.groups[this.channelOf[flow]].unsent(flow, now) / weight;
  }

  cancel(flow: number, now: number): void {
    if (this.states[flow] === SHARING) return this.leaveGroup(flow, this.channelOf[flow], now);
    this.leaveChannel(flow);
    this.events.cancel(this.channelCount + flow);
  }

  private leaveChannel(flow: number): void {
    const channel = this.channelOf[flow];
    if (this.rows[FIELDS * channel + LONE_FLOW] === flow)
      this.rows[FIELDS * channel + LONE_FLOW] = NONE;
  }

  private schedule(flow: number, time: number): void {
    if (flow === this.spent) this.spent = NONE;
    this.events.schedule(this.channelCount + flow, time);
  }

  private start(flow: number, channel: number, time: number): void {
    if (this.rows[FIELDS * channel + LONE_FLOW] !== NONE)
      return this.joinGroup(flow, channel, time);
    if (this.rows[FIELDS * channel + CAPACITY] < Infinity)
      this.rows[FIELDS * channel + LONE_FLOW] = flow;
    this.states[flow] = STEADY;
    const seconds = (8 * this.sizes[flow]) / this.rows[FIELDS * channel + TOP_RATE];
    this.schedule(flow, time + seconds);
  }

  private joinGroup(flow: number, channel: number, now: number): void {
    const lone = this.rows[FIELDS * channel + LONE_FLOW] | 0;
    if (lone !== MANY) {
      this.groups[channel].add(lone, this.steadyUnsent(lone, now), now);
      this.events.cancel(this.channelCount + lone);
      this.states[lone] = SHARING;
      this.rows[FIELDS * channel + LONE_FLOW] = MANY;
    }
    this.groups[channel].add(flow, this.sizes[flow], now);
    this.states[flow] = SHARING;
    this.reshare(channel, now);
  }

  private leaveGroup(flow: number, channel: number, now: number): void {
    this.groups[channel].remove(flow);
    if (this.groups[channel].size > 0) return this.reshare(channel, now);
    this.events.cancel(channel);
    this.rows[FIELDS * channel + LONE_FLOW] = NONE;
  }

  private reshare(channel: number, now: number): void {
    const group = this.groups[channel];
    const rate = Math.min(
      this.rows[FIELDS * channel + TOP_RATE],
      this.rows[FIELDS * channel + CAPACITY] / group.size,
    );
    this.events.schedule(channel, group.runAt(rate, now));
  }

  private steadyUnsent(flow: number, now: number): number {
    const secondsLeft = Math.max(0, this.events.timeOf(this.channelCount + flow) - now);
    return Math.min(
      this.sizes[flow],
      (secondsLeft * this.rows[FIELDS * this.channelOf[flow] + TOP_RATE]) / 8,
    );
  }

  private makeRoom(flows: number): void {
    this.states = grown(this.states, flows);
    this.channelOf = grown(this.channelOf, flows);
    this.sizes = grown(this.sizes, flows);
  }
}
