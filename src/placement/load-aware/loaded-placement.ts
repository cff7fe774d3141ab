import { forEachPair } from '../../model/demand.js';
import { ORIGIN } from '../../model/network.js';
import type { Route } from '../../model/routes.js';
import { Holdings, type Placement } from '../../model/placement.js';
import type { Problem } from '../problem.js';
import { rankingsOf } from '../rankings.js';
import type { Congestion } from './congestion.js';

/** A placement that changes one content at a time, and keeps its congestion up to date. */
export class LoadedPlacement {
  /** Per node, in no order. */
  readonly contents: number[][];
  /** Per node, the bytes left. */
  readonly room: Float64Array;
  /** Counts the pairs that changes have looked at. */
  work = 0;
  private readonly holdings: Holdings;
  /** Per pair, its routes by the delivery rule, and the rank of the one that serves it. */
  private readonly orders: (readonly Route[])[] = [];
  private readonly ranks: Int32Array;

  constructor(
    private readonly problem: Problem,
    readonly congestion: Congestion,
    placement: Placement,
  ) {
    const { network, delivery, sizes, demand } = problem;
    this.contents = network.nodes.map(() => []);
    this.room = Float64Array.from(network.nodes, ({ storage }) => storage);
    this.holdings = new Holdings(network.nodes.length, sizes.length);
    const rankings = rankingsOf(delivery);
    forEachPair(demand, (place, content, weight) => {
      this.orders.push(rankings[place].of(sizes[content]));
      congestion.add(delivery.places[place].origin, weight / demand.total, sizes[content]);
    });
    this.ranks = Int32Array.from(this.orders, ({ length }) => length - 1);
    placement.forEach((contents, node) => contents.forEach((content) => this.flip(node, content)));
  }

  holds(node: number, content: number): boolean {
    return this.holdings.holds(node, content);
  }

  /**
   * Adds the content to the node, whether or not it fits, or removes it if it is there.
   * @returns Whether a request now takes another route.
   */
  flip(node: number, content: number): boolean {
    const { sizes, demand } = this.problem;
    const { holdings, ranks, congestion } = this;
    const size = sizes[content];
    const contents = this.contents[node];
    const wasHeld = holdings.holds(node, content);
    if (wasHeld) {
      holdings.remove(node, content);
      contents[contents.lastIndexOf(content)] = contents[contents.length - 1];
      contents.pop();
    } else {
      holdings.add(node, content);
      contents.push(content);
    }
    this.room[node] += wasHeld ? size : -size;

    const [from, to] = [demand.starts[content], demand.starts[content + 1]];
    this.work += 10 + to - from;
    let hasRerouted = false;
    for (let pair = from; pair < to; pair++) {
      const routes = this.orders[pair];
      const before = ranks[pair];
      let rank = wasHeld ? before : 0;
      if (!wasHeld) while (rank < before && routes[rank].source !== node) rank++;
      else if (routes[rank].source === node) {
        while (routes[rank].source !== ORIGIN && !holdings.holds(routes[rank].source, content))
          rank++;
      }
      if (rank === before) continue;
      ranks[pair] = rank;
      hasRerouted = true;
      const share = demand.weights[pair] / demand.total;
      congestion.add(routes[before], -share, size);
      congestion.add(routes[rank], share, size);
    }
    return hasRerouted;
  }

  /** Of the contents that serve nobody, holds just those that are cached already and still fit. */
  keepUnusedOnlyIfCached(): void {
    const { sizes, current } = this.problem;
    const flipIfUnused = (node: number, content: number): void => {
      if (this.flip(node, content)) this.flip(node, content);
    };
    this.toPlacement().forEach((contents, node) => {
      for (const content of contents) flipIfUnused(node, content);
    });
    current?.forEach((contents, node) => {
      for (const content of contents) {
        if (!this.holds(node, content) && sizes[content] <= this.room[node])
          flipIfUnused(node, content);
      }
    });
  }

  toPlacement(): Placement {
    return this.contents.map((contents) => contents.toSorted((a, b) => a - b));
  }
}
