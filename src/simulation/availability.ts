import { distance } from '../mobility/coverage.js';
import { Delivery, type DeliveryRule } from '../model/delivery.js';
import type { Network, Path } from '../model/network.js';
import type { Outage } from './experiment.js';

/** An outage beginning or ending. */
interface OutageChange {
  readonly time: number;
  readonly outage: Outage;
  readonly begins: boolean;
}

/** Which nodes and links are up, and what follows from that for routes and users. */
export class Availability {
  /** The policy's rule over the open routes. */
  delivery: Delivery;
  private fastest?: Delivery;
  /** Outages may overlap, so these count them. */
  private readonly closures: Int32Array;
  private readonly failures: Int32Array;
  private readonly erasures: Int32Array;
  private readonly servers: Int32Array;
  /** Latest first. */
  private readonly changes: OutageChange[];

  constructor(
    private readonly network: Network,
    rule: DeliveryRule,
    outages: readonly Outage[],
  ) {
    this.delivery = new Delivery(network, rule);
    this.closures = new Int32Array(network.channels.length);
    this.failures = new Int32Array(network.nodes.length);
    this.erasures = this.failures.slice();
    this.servers = this.failures.map((_, cell) => cell);
    // Where one outage ends as the next begins, beginning first leaves no instant of service.
    this.changes = outages
      .flatMap((outage) => [
        { time: outage.from, outage, begins: true },
        { time: outage.to, outage, begins: false },
      ])
      .sort((a, b) => b.time - a.time || +a.begins - +b.begins);
  }

  /** Fills take the fastest source, whatever rule serves the users. */
  get fillDelivery(): Delivery {
    return (this.fastest ??= this.deliveryBy('fastest'));
  }

  nextTime(): number {
    return this.changes.at(-1)?.time ?? Infinity;
  }

  /** Applies all the changes of the next instant, and returns them. */
  advance(): OutageChange[] {
    const time = this.nextTime();
    const applied: OutageChange[] = [];
    while (this.nextTime() === time) applied.push(this.changes.pop() as OutageChange);
    for (const { outage, begins } of applied) {
      for (const channel of outage.channels) this.closures[channel] += begins ? 1 : -1;
      if (outage.node === undefined) continue;
      this.failures[outage.node] += begins ? 1 : -1;
      if (outage.losesCache) this.erasures[outage.node] += begins ? 1 : -1;
    }
    this.delivery = this.deliveryBy(this.delivery.rule);
    this.fastest = undefined;
    this.servers.set(this.failures.map((down, cell) => (down ? this.standInFor(cell) : cell)));
    return applied;
  }

  /** Whether the path's hops from index `from` up to, but without, `to` are open. */
  isOpen({ hops }: Path, from = 0, to = hops.length): boolean {
    return hops.slice(from, to).every((channel) => this.closures[channel] === 0);
  }

  /** Whether the node is down in an outage that loses its cache. */
  isErased(node: number): boolean {
    return this.erasures[node] > 0;
  }

  /** The cell to which the users of `cell` are attached. */
  serverOf(cell: number): number {
    return this.servers[cell];
  }

  /** The nearest linked node that is up; without positions, the base station or else the first. */
  private standInFor(cell: number): number {
    const { nodes, cells, baseStation } = this.network;
    const here = nodes[cell].position;
    const remoteness = (node: number): number => {
      const there = nodes[node].position;
      if (here && there) return distance(here, there);
      return node === baseStation ? Number.MAX_VALUE / 2 : Number.MAX_VALUE;
    };
    const up = cells[cell].linked.map((route) => route.source).filter((n) => !this.failures[n]);
    return up.sort((a, b) => remoteness(a) - remoteness(b))[0] ?? cell;
  }

  private deliveryBy(rule: DeliveryRule): Delivery {
    return new Delivery(this.network, rule, (route) => this.isOpen(route));
  }
}
