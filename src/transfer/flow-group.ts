import { EventQueue, type HeapPositions } from '../core/event-queue.js';

/**
 * Flows that all run at the same rate. One virtual clock counts the bytes that each has been
 * given, and a flow ends when that reaches its tag, so a change of rate touches no flow.
 */
export class FlowGroup {
  private readonly tags: EventQueue;
  /** Bytes per second for each flow. */
  private rate = 0;
  private served = 0;
  private updatedAt = 0;
  private firstTag = Infinity;

  constructor(positions: HeapPositions) {
    this.tags = new EventQueue(positions);
  }

  get size(): number {
    return this.tags.size;
  }

  /** The flow that will end first. */
  first(): number {
    return this.tags.peek();
  }

  add(flow: number, bytes: number, now: number): void {
    // Restarting the virtual clock whenever the group is empty keeps its precision.
    this.served = this.tags.size === 0 ? 0 : this.servedAt(now);
    this.updatedAt = now;
    this.tags.schedule(flow, this.served + bytes);
    this.firstTag = this.tags.nextTime;
  }

  remove(flow: number): void {
    this.tags.cancel(flow);
    this.firstTag = this.tags.nextTime;
  }

  unsent(flow: number, now: number): number {
    return Math.max(0, this.tags.timeOf(flow) - this.servedAt(now));
  }

  /** Changes the rate of a group that is not empty. Returns when its first flow will then end. */
  runAt(bitsPerSecond: number, now: number): number {
    this.served = this.servedAt(now);
    this.updatedAt = now;
    this.rate = bitsPerSecond / 8;
    return this.firstTag > this.served ? now + (this.firstTag - this.served) / this.rate : now;
  }

  private servedAt(now: number): number {
    return this.served + (now - this.updatedAt) * this.rate;
  }
}
