import { grown } from '../core/arrays.js';
import { NONE } from '../core/ids.js';
import type { Future } from '../eviction/cache.js';
import { ORIGIN, type Network } from '../model/network.js';
import { Router } from '../model/router.js';
import { playToEnd, type RequestRecord } from './activity/activity.js';
import { openActivity } from './activity/open.js';
import type { Experiment } from './experiment.js';

/** Every request of a run, chained by content. They take 8 bytes each. */
interface Chains {
  /** Per content, its first request that has not been made, or NONE. */
  readonly heads: Int32Array;
  /** Per request, the next one for the same content, and its own cell. */
  readonly next: Int32Array;
  readonly cells: Int32Array;
  /** Per node, the cells whose requests pass it. */
  readonly cellsOf: readonly ReadonlySet<number>[];
}

/** The requests that a run has yet to make, for `belady`. It costs nothing unless it is asked. */
export class FutureRequests {
  private chains?: Chains;
  private made = 0;

  constructor(
    private readonly experiment: Experiment,
    private readonly replication: number,
  ) {}

  /** A node sees the requests of the cells whose route from the origin passes it. Ask before the run. */
  of(node: number): Future {
    const { heads, next, cells, cellsOf } = (this.chains ??= this.readAhead());
    const seen = cellsOf[node];
    return {
      requestsMade: () => this.made,
      nextRequest(content) {
        let request = heads[content];
        while (request !== NONE && !seen.has(cells[request])) request = next[request];
        return request === NONE ? Infinity : request;
      },
    };
  }

  onRequest({ content }: RequestRecord): void {
    if (this.chains) this.chains.heads[content] = this.chains.next[this.made++];
  }

  private readAhead(): Chains {
    const { experiment } = this;
    const heads = new Int32Array(experiment.catalogue.sizes.length).fill(NONE);
    const tails = heads.slice();
    let [next, cells] = [new Int32Array(1024), new Int32Array(1024)];
    let count = 0;
    const onRequest = ({ cell, content }: RequestRecord): void => {
      if (count === next.length) [next, cells] = [grown(next, 0), grown(cells, 0)];
      if (tails[content] === NONE) heads[content] = count;
      else next[tails[content]] = count;
      next[count] = NONE;
      cells[count] = cell;
      tails[content] = count++;
    };
    playToEnd(
      openActivity(experiment, this.replication, { onMove() {}, onRequest }),
      experiment.end,
    );
    return { heads, next, cells, cellsOf: cellsByNode(experiment.network) };
  }
}

function cellsByNode(network: Network): Set<number>[] {
  const router = new Router(network);
  const cellsOf = network.nodes.map(() => new Set<number>());
  network.nodes.forEach((_, cell) => {
    for (const hop of router.route(ORIGIN, cell)?.hops ?? [])
      cellsOf[network.channels[hop].to].add(cell);
  });
  return cellsOf;
}
