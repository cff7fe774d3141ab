import { LRUCache } from 'lru-cache';
import { NONE } from '../core/ids.js';
import { once } from '../core/once.js';
import { Dijkstra } from './dijkstra.js';
import { ORIGIN, type Network } from './network.js';
import type { Candidate, IsOpen, PathFinder } from './path-finder.js';

/** Summed over the trees that are kept, at four bytes each. */
const MAX_KEPT_NODES = 1e8;

/** The paths of any graph: the cheapest over the links that are open. */
export class ShortestPaths implements PathFinder {
  private readonly fromOrigin: () => Dijkstra;
  private readonly toCell: Dijkstra;
  /** Per cell, the `via` of a whole search. */
  private readonly trees = new LRUCache<number, Int32Array>({
    maxSize: MAX_KEPT_NODES,
    sizeCalculation: ({ length }) => length,
  });

  /** @param intact The same without outages, if there are any now. */
  constructor(
    private readonly network: Network,
    isOpen: IsOpen,
    private readonly intact?: PathFinder,
  ) {
    this.toCell = new Dijkstra(network, isOpen);
    this.fromOrigin = once(() => {
      const search = new Dijkstra(network, isOpen);
      search.search(ORIGIN);
      return search;
    });
  }

  between(source: number, cell: number): readonly number[] | undefined {
    const { channels } = this.network;
    // Part of a cheapest path is one too, which spares a search for each source upstream.
    const originPath = this.originPath(cell);
    const first = originPath?.findIndex((hop) => channels[hop].from === source) ?? NONE;
    if (first !== NONE || source === ORIGIN) return originPath?.slice(first);

    const { toCell } = this;
    const via = toCell.root === cell && toCell.has(source) ? toCell.via : this.treeOf(cell);
    if (via[source] === NONE) return undefined;
    const hops: number[] = [];
    for (let node = source; node !== cell; node = channels[via[node]].to) hops.push(via[node]);
    return hops;
  }

  near(cell: number, hops: number): Candidate[] {
    const { toCell, network } = this;
    toCell.search(cell, hops);
    if (hops === Infinity) this.trees.set(cell, toCell.via.slice());
    const byNode = new Map([[cell, { source: cell, latency: 0, secondsPerByte: 0 }]]);
    for (const source of toCell.settled) {
      if (source === cell || toCell.hops[source] > hops) continue;
      const { latency, bandwidth, to } = network.channels[toCell.via[source]];
      const rest = byNode.get(to) as Candidate;
      const secondsPerByte = rest.secondsPerByte + 8 / bandwidth;
      byNode.set(source, { source, latency: rest.latency + latency, secondsPerByte });
    }
    return [...byNode.values()].filter(
      ({ source }) => source !== cell && !network.onlyForwards(source),
    );
  }

  /** While the origin is cut off, the nodes of its usual path still serve. */
  upstream(cell: number): number[] {
    const { network } = this;
    const nodes = this.originPath(cell)?.map((hop) => network.channels[hop].from);
    if (!nodes) return this.intact?.upstream(cell) ?? [];
    return nodes.filter((node) => node !== ORIGIN && !network.onlyForwards(node));
  }

  private originPath(cell: number): number[] | undefined {
    const search = this.fromOrigin();
    if (!search.has(cell)) return undefined;
    const hops: number[] = [];
    for (let node = cell; node !== ORIGIN; node = search.parentOf(node))
      hops.push(search.via[node]);
    return hops.reverse();
  }

  private treeOf(cell: number): Int32Array {
    let via = this.trees.get(cell);
    if (!via) {
      this.toCell.search(cell);
      this.trees.set(cell, (via = this.toCell.via.slice()));
    }
    return via;
  }
}
