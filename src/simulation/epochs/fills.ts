import type { Placement } from '../../model/placement.js';
import type { FillPlan, FillStep } from '../../placement/fill-plan.js';
import { Account, type Trip, type TripOwner } from '../carrier.js';
import type { World } from '../world.js';

/** A content for which a node has made room. */
interface Fill {
  readonly content: number;
  remaining: number;
  /** Absent while no route is open. */
  trip?: Trip;
}

/**
 * Carries out the plans of epochs. A node fetches one content at a time, so that old contents
 * serve for as long as possible and later fetches can come from neighbours that are done.
 */
export class Fills implements TripOwner {
  /** Per node, the steps to come, last first. */
  private queues: FillStep[][];
  private readonly running: (Fill | undefined)[];

  constructor(
    private readonly world: World,
    private readonly onFilled: (bytes: number) => void,
  ) {
    this.queues = world.network.nodes.map(() => []);
    this.running = world.network.nodes.map(() => undefined);
  }

  /** Cancels the running fills that `target` lacks. Returns what is held or still on its way. */
  keepOnly(target: Placement, held: Placement): Placement {
    return held.map((contents, node) => {
      const content = this.running[node]?.content;
      if (content === undefined) return contents;
      if (target[node].includes(content)) return [...contents, content].sort((a, b) => a - b);
      this.abandon(node);
      return contents;
    });
  }

  applyAtOnce(plan: FillPlan): void {
    plan.forEach((steps, node) => {
      for (const step of steps) {
        this.makeRoom(node, step);
        this.complete(node, step.content);
      }
    });
  }

  /** Takes up `plan` in place of what is left of the last one. */
  transfer(plan: FillPlan): void {
    this.queues = plan.map((steps) => steps.toReversed());
    this.queues.forEach((_, node) => this.running[node] ?? this.startNext(node));
  }

  /** Gives up all that the node was going to fetch. */
  abandon(node: number): void {
    const fill = this.running[node];
    if (fill?.trip) this.world.carrier.close(fill.trip);
    if (fill) this.world.stores.reserve(node, -this.world.sizes[fill.content]);
    this.running[node] = undefined;
    this.queues[node] = [];
  }

  onProgress(trip: Trip): void {
    if (!trip.hasArrived) return this.world.carrier.send(trip, 0);
    const { cell: node, content } = trip;
    this.world.carrier.close(trip);
    this.complete(node, content);
    this.startNext(node);
  }

  onAvailabilityChange(): void {
    const { carrier, availability } = this.world;
    this.running.forEach((fill, node) => {
      if (!fill || (fill.trip && availability.isOpen(fill.trip.path, fill.trip.hop))) return;
      if (fill.trip) {
        fill.remaining -= carrier.sentOver(fill.trip, fill.trip.path.hops.length - 1);
        carrier.close(fill.trip);
      }
      this.fetch(node, fill);
    });
  }

  private startNext(node: number): void {
    const step = this.queues[node].pop();
    const fill = step && { content: step.content, remaining: this.world.sizes[step.content] };
    this.running[node] = fill;
    if (!fill) return;
    this.makeRoom(node, step);
    this.fetch(node, fill);
  }

  private fetch(node: number, fill: Fill): void {
    const { carrier, availability, stores } = this.world;
    const { content, remaining } = fill;
    const route = availability.fillDelivery.select(node, content, remaining, stores.holdings);
    fill.trip = route && carrier.open(this, route.fetch, node, content, Account.Fill);
    if (!fill.trip) return;
    fill.trip.bytes = remaining;
    carrier.send(fill.trip, 0);
  }

  private makeRoom(node: number, { content, evict }: FillStep): void {
    const { stores, sizes } = this.world;
    for (const old of evict) stores.remove(node, old, sizes[old]);
    stores.reserve(node, sizes[content]);
  }

  private complete(node: number, content: number): void {
    // Its room was reserved when its fetch began.
    this.world.stores.add(node, content, 0);
    this.onFilled(this.world.sizes[content]);
  }
}
