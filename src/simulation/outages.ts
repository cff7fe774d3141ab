import { levelsAround } from '../core/graph.js';
import { distance } from '../mobility/motion.js';
import type { Network } from '../model/network.js';
import { Router } from '../model/router.js';
import type { Path } from '../model/routes.js';
import type { Outage } from './experiment.js';

/** An outage beginning or ending. */
interface OutageChange {
  readonly time: number;
  readonly outage: Outage;
  readonly begins: boolean;
}

/** Which nodes and links are down, and what follows from that for routes and users. */
export class Outages {
  /** Over the channels that are open now. */
  router: Router;
  /** Per cell, the cell that its users are attached to: another one while its node is down. */
  servingCells: Int32Array;
  /** Outages may overlap, so these count them: by channel, by node, and those that lose a cache. */
  private readonly closures: Int32Array;
  private readonly failures: Int32Array;
  private readonly erasures: Int32Array;
  private readonly intact: Router;
  /** Latest first. */
  private readonly changes: OutageChange[];

  constructor(
    private readonly network: Network,
    outages: readonly Outage[],
  ) {
    this.router = this.intact = new Router(network);
    this.closures = new Int32Array(network.channels.length);
    this.failures = new Int32Array(network.nodes.length);
    this.erasures = this.failures.slice();
    this.servingCells = this.failures.map((_, cell) => cell);
    // Where one outage ends as the next begins, beginning first leaves no instant of service.
    this.changes = outages
      .flatMap((outage) => [
        { time: outage.from, outage, begins: true },
        { time: outage.to, outage, begins: false },
      ])
      .sort((a, b) => b.time - a.time || +a.begins - +b.begins);
  }

  nextTime(): number {
    return this.changes.at(-1)?.time ?? Infinity;
  }

  /** Applies all the changes of the next instant. @returns The nodes that lose their cache now. */
  advance(): number[] {
    const erased: number[] = [];
    for (const time = this.nextTime(); this.nextTime() === time;) {
      const { outage, begins } = this.changes.pop() as OutageChange;
      const step = begins ? 1 : -1;
      for (const channel of outage.channels) this.closures[channel] += step;
      if (outage.node === undefined) continue;
      this.failures[outage.node] += step;
      if (outage.losesCache) this.erasures[outage.node] += step;
      if (outage.losesCache && begins) erased.push(outage.node);
    }
    this.router = this.intact.restrictedTo((channel) => this.closures[channel] === 0);
    this.servingCells = this.failures.map((down, cell) =>
      down && this.network.nodes[cell].access ? this.failoverOf(cell) : cell,
    );
    return erased;
  }

  /** Whether the path's hops from index `from` up to, but without, `to` are open. */
  isOpen({ hops }: Path, from = 0, to = hops.length): boolean {
    return hops.slice(from, to).every((channel) => this.closures[channel] === 0);
  }

  isDown(node: number): boolean {
    return this.failures[node] > 0;
  }

  /** Whether the node is down in an outage that loses its cache. */
  isErased(node: number): boolean {
    return this.erasures[node] > 0;
  }

  /**
   * The nearest cell that is up, of those linked to this one or else of those fewest links away.
   * Without positions that is a star's hub, or else the first.
   */
  private failoverOf(cell: number): number {
    const { nodes, hub } = this.network;
    const here = nodes[cell].position;
    const remoteness = (node: number): number => {
      const there = nodes[node].position;
      if (here && there) return distance(here, there);
      return node === hub ? Number.MAX_VALUE / 2 : Number.MAX_VALUE;
    };
    for (const level of levelsAround(this.network.neighbours, cell)) {
      const up = level.filter((node) => nodes[node].access && !this.failures[node]);
      if (up.length > 0) return up.sort((a, b) => remoteness(a) - remoteness(b) || a - b)[0];
      // The paper's network knows no paths beyond one link.
      if (hub !== undefined) break;
    }
    return cell;
  }
}
