import { firstAbove } from '../../core/arrays.js';
import { ORIGIN } from '../../model/network.js';
import { idleTime, type Route } from '../../model/routes.js';
import type { PlaceDemand } from '../place-demand.js';
import type { SavingsReport, CacheUpdate } from './messages.js';

/** An order of preference among a cell's sources. A port numbers a source within the cell. */
interface SourceOrder {
  readonly routes: readonly Route[];
  readonly portAt: Int32Array;
  /** Past the origin's rank for a source that never serves. */
  readonly rankOf: Int32Array;
}

/** A cell's own demand, and which of its sources have announced that they hold each content. */
export class CellView {
  private readonly ports: ReadonlyMap<number, number>;
  private readonly orders: readonly SourceOrder[];
  private readonly sizes: Float64Array;
  /** Per port and wanted content, 1 if that source holds it. */
  private readonly holds: readonly Uint8Array[];
  /** Per wanted content, the ranks of the source that serves it and of the one that would next. */
  private readonly first: Int32Array;
  private readonly second: Int32Array;

  /** @param sources The nodes that can serve it. */
  constructor(
    private readonly demand: Omit<PlaceDemand, 'pairs'>,
    sources: readonly number[],
    sizeOf: (content: number) => number,
    ranked: (bytes: number) => readonly Route[],
  ) {
    this.ports = new Map(sources.map((source, port) => [source, port]));
    this.sizes = Float64Array.from(demand.contents, sizeOf);
    const known = new Map<readonly Route[], SourceOrder>();
    this.orders = Array.from(this.sizes, (size) => {
      const routes = ranked(size);
      if (!known.has(routes)) known.set(routes, this.orderOf(routes));
      return known.get(routes) as SourceOrder;
    });
    this.holds = sources.map(() => new Uint8Array(demand.contents.length));
    this.first = Int32Array.from(this.orders, ({ routes }) => routes.length - 1);
    this.second = this.first.slice();
  }

  applyUpdate(source: number, { added, removed }: CacheUpdate): void {
    const holds = this.holds[this.portOf(source)];
    const { contents } = this.demand;
    const mark = (content: number, isHeld: number): void => {
      const wanted = firstAbove(contents, content) - 1;
      if (wanted < 0 || contents[wanted] !== content) return;
      holds[wanted] = isHeld;
      this.first[wanted] = this.holderAfter(wanted, -1);
      this.second[wanted] = this.holderAfter(wanted, this.first[wanted]);
    };
    for (const content of added) mark(content, 1);
    for (const content of removed) mark(content, 0);
  }

  /** What the cell saves per content if `source` holds it, given what the others hold. */
  savingsFor(source: number): SavingsReport {
    const port = this.portOf(source);
    const { orders, first, second, sizes, demand } = this;
    const contents = new Int32Array(orders.length);
    const savings = new Float64Array(orders.length);
    let count = 0;
    for (let wanted = 0; wanted < orders.length; wanted++) {
      const { routes, rankOf } = orders[wanted];
      const rank = rankOf[port];
      if (rank > first[wanted]) continue;
      const without = routes[rank === first[wanted] ? second[wanted] : first[wanted]];
      const saved = idleTime(without, sizes[wanted]) - idleTime(routes[rank], sizes[wanted]);
      if (saved === 0) continue;
      contents[count] = demand.contents[wanted];
      savings[count++] = demand.weights[wanted] * saved;
    }
    return { contents: contents.subarray(0, count), savings: savings.subarray(0, count) };
  }

  private holderAfter(wanted: number, rank: number): number {
    const { portAt } = this.orders[wanted];
    for (let next = rank + 1; next < portAt.length; next++) {
      if (this.holds[portAt[next]][wanted] === 1) return next;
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
    return { routes, portAt, rankOf };
  }
}
