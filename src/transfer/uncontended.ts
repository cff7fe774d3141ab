import { grown } from '../core/arrays.js';
import { EventQueue } from '../core/event-queue.js';
import type { Channel } from '../model/network.js';
import { idleTime, type Path } from '../model/routes.js';
import type { LinkModel } from './link-model.js';

/**
 * Store-and-forward transfers at full bandwidth, where nobody has to hear of the hops on the way.
 * A whole path is then one event, and how far a flow has come follows from the time left.
 */
export class Uncontended implements LinkModel {
  readonly sendsWholePaths = true;
  private readonly completions = new EventQueue();
  private sizes = new Float64Array(16);

  constructor(private readonly channels: readonly Channel[]) {}

  nextTime(): number {
    return this.completions.nextTime;
  }

  advance(): number {
    return this.completions.pop();
  }

  send(flow: number, path: Path, _hop: number, bytes: number, now: number, pause: number): void {
    if (flow >= this.sizes.length) this.sizes = grown(this.sizes, flow + 1);
    this.sizes[flow] = bytes;
    this.completions.schedule(flow, now + pause + idleTime(path, bytes));
  }

  unsent(flow: number, { hops }: Path, hop: number, now: number): number {
    const bytes = this.sizes[flow];
    let secondsLeft = this.completions.timeOf(flow) - now;
    for (let later = hop + 1; later < hops.length; later++) {
      const { latency, bandwidth } = this.channels[hops[later]];
      secondsLeft -= latency + (8 * bytes) / bandwidth;
    }
    return Math.min(bytes, (Math.max(0, secondsLeft) * this.channels[hops[hop]].bandwidth) / 8);
  }

  cancel(flow: number): void {
    this.completions.cancel(flow);
  }
}
