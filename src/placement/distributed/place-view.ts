import { ORIGIN } from '../../model/network.js';
import type { Route } from '../../model/routes.js';
import type { PlaceDemand } from '../place-demand.js';
import type { CacheUpdate, SavingsReport } from './messages.js';

/** A node's cell, or a part of it whose users have the same sources. */
export interface LocalPlace {
  readonly demand: PlaceDemand;
  /** The nodes that can serve it. A port is an index into this list. */
  readonly sources: readonly number[];
  /** Its routes, by the delivery rule. */
  readonly ranked: (bytes: number) => readonly Route[];
}

/** An order of preference among a place's sources. */
interface SourceOrder {
  /** By rank, up to the origin's, which is the last. */
  readonly portAt: Int32Array;
  /** By port. Past the origin's rank for a source that never serves. */
  readonly rankOf: Int32Array;
  /** By rank. */
  readonly latencies: Float64Array;
  readonly secondsPerByte: Float64Array;
}

/** A place's own demand, and which of its sources have announced that they hold each content. */
export class PlaceView {
  private readonly demand: PlaceDemand;
  private readonly ports: ReadonlyMap<number, number>;
  private readonly orders: SourceOrder[] = [];
  /** Per wanted content, its bytes and the index of its order. */
  private readonly sizes: Float64Array;
  private readonly orderIndexes: Int32Array;
  /** Per wanted content and port, 1 if that source holds it. */
  private readonly holds: Uint8Array;
  /** Per wanted content, the ranks of the source that serves it and of the one that would next. */
  private readonly first: Int32Array;
  private readonly second: Int32Array;

  /** @param catalogue Bytes per content. */
  constructor({ demand, sources, ranked }: LocalPlace, catalogue: Float64Array) {
    const { length } = demand.contents;
    this.demand = demand;
    this.ports = new Map(sources.map((source, port) => [source, port]));
    this.sizes = new Float64Array(length);
    this.orderIndexes = new Int32Array(length);
    this.holds = new Uint8Array(length * sources.length);
    this.first = new Int32Array(length);
    const indexes = new Map<readonly Route[], number>();
    for (let wanted = 0; wanted < length; wanted++) {
      const routes = ranked((this.sizes[wanted] = catalogue[demand.contents[wanted]]));
      let index = indexes.get(routes);
      if (index === undefined)
        indexes.set(routes, (index = this.orders.push(this.orderOf(routes)) - 1));
      this.orderIndexes[wanted] = index;
      this.first[wanted] = routes.length - 1;
    }
    this.second = this.first.slice();
  }

  applyUpdate(source: number, { added, removed }: CacheUpdate): void {
    this.mark(this.portOf(source), added, 1);
    this.mark(this.portOf(source), removed, 0);
  }

  /**
   * What the place saves per content if `source` holds it, given what the others hold.
   * @param buffer Has room for all contents. The report is a part of it.
   */
  savingsFor(source: number, buffer: SavingsReport): SavingsReport {
    const port = this.portOf(source);
    const { orders, orderIndexes, first, second, sizes } = this;
    const { contents: wantedContents, weights } = this.demand;
    const { contents, savings } = buffer;
    let count = 0;
    for (let wanted = 0; wanted < sizes.length; wanted++) {
      const { rankOf, latencies, secondsPerByte } = orders[orderIndexes[wanted]];
      const rank = rankOf[port];
      if (rank > first[wanted]) continue;
      const other = rank === first[wanted] ? second[wanted] : first[wanted];
      const time = latencies[rank] + sizes[wanted] * secondsPerByte[rank];
      const saved = latencies[other] + sizes[wanted] * secondsPerByte[other] - time;
      if (saved === 0) continue;
      contents[count] = wantedContents[wanted];
      savings[count++] = weights[wanted] * saved;
    }
    return { contents: contents.subarray(0, count), savings: savings.subarray(0, count) };
  }

  /** Notes whether a source holds the `changed` contents, which ascend as the wanted ones do. */
  private mark(port: number, changed: readonly number[], isHeld: number): void {
    const { orders, orderIndexes, holds, first, second } = this;
    const { contents } = this.demand;
    const portCount = this.ports.size;
    for (let wanted = 0, index = 0; wanted < contents.length && index < changed.length;) {
      const lead = contents[wanted] - changed[index];
      if (lead === 0) {
        holds[wanted * portCount + port] = isHeld;
        const rank = orders[orderIndexes[wanted]].rankOf[port];
        if (rank <= second[wanted]) {
          // The best of the other sources.
          const other = rank === first[wanted] ? second[wanted] : first[wanted];
          first[wanted] = isHeld ? Math.min(rank, other) : other;
          second[wanted] = isHeld
            ? Math.max(rank, other)
            : this.holderAfter(wanted, second[wanted]);
        }
      }
      // Adding the comparisons avoids branches that the processor cannot predict.
      wanted += +(lead <= 0);
      index += +(lead >= 0);
    }
  }

  private holderAfter(wanted: number, rank: number): number {
    const { portAt } = this.orders[this.orderIndexes[wanted]];
    const row = wanted * this.ports.size;
    for (let next = rank + 1; next < portAt.length; next++) {
      if (this.holds[row + portAt[next]] === 1) return next;
    }
    return portAt.length;
  }

  private portOf(source: number): number {
    return this.ports.get(source) as number;
  }

  private orderOf(routes: readonly Route[]): SourceOrder {
    const nodes = routes.filter(({ source }) => source !== ORIGIN);
    const portAt = Int32Array.from(nodes, ({ source }) => this.portOf(source));
    const rankOf = new Int32Array(this.ports.size).fill(routes.length);
    portAt.forEach((port, rank) => (rankOf[port] = rank));
    return {
      portAt,
      rankOf,
      latencies: Float64Array.from(routes, ({ latency }) => latency),
      secondsPerByte: Float64Array.from(routes, ({ secondsPerByte }) => secondsPerByte),
    };
  }
}
