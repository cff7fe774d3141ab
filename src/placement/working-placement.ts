import { firstAbove } from '../core/arrays.js';
import { ORIGIN, type Route } from '../model/network.js';
import { Holdings, type Placement } from '../model/placement.js';
import type { Problem } from './problem.js';

/** The cells that a node is linked to and its own, ascending, with the id of the route to each. */
interface ServedCells {
  readonly cells: Int32Array;
  readonly routes: Int32Array;
}

/**
 * A placement that changes one copy at a time and knows what each copy is worth in the static
 * model. A query costs as much as the nonzero pairs that the copy can serve.
 */
export class WorkingPlacement {
  /** Read it freely, but change it only through `toggle`. */
  readonly holdings: Holdings;
  /** Per content, how often it has been toggled. Its savings stay valid while this stands still. */
  readonly versions: Int32Array;
  /** Per pair of the demand, the id of the route that serves it, or of one as fast. */
  private readonly serving: Int32Array;
  private readonly servedCells: readonly ServedCells[];
  /** By route id. Reading these from the routes would cost several cache misses per pair. */
  private readonly sources: Int32Array;
  private readonly latencies: Float64Array;
  private readonly secondsPerByte: Float64Array;

  constructor(
    private readonly problem: Problem,
    placement: Placement = [],
  ) {
    const { network, sizes, demand } = problem;
    this.holdings = new Holdings(network.nodes.length, sizes.length, placement);
    this.versions = new Int32Array(sizes.length);
    this.serving = new Int32Array(demand.cells.length);
    for (let content = 0; content + 1 < demand.starts.length; content++) {
      for (let pair = demand.starts[content]; pair < demand.starts[content + 1]; pair++) {
        this.serving[pair] = this.select(demand.cells[pair], content);
      }
    }
    const routesFrom = network.nodes.map((): Route[] => []);
    for (const { local, linked } of network.cells) {
      for (const route of [local, ...linked]) routesFrom[route.source].push(route);
    }
    this.servedCells = routesFrom.map((routes) => ({
      cells: Int32Array.from(routes, ({ cell }) => cell),
      routes: Int32Array.from(routes, ({ id }) => id),
    }));
    this.sources = Int32Array.from(network.routes, ({ source }) => source);
    this.latencies = Float64Array.from(network.routes, ({ fetch }) => fetch.latency);
    this.secondsPerByte = Float64Array.from(network.routes, ({ fetch }) => fetch.secondsPerByte);
  }

  /** How long the pair's content, of `bytes`, now takes to reach the pair's node. */
  fetchTime(pair: number, bytes: number): number {
    return this.timeOn(this.serving[pair], bytes);
  }

  /**
   * The total delay without this copy minus that with it, whether or not the node holds it now.
   * Under `neighbour-first` it can be negative.
   */
  saving(node: number, content: number): number {
    this.flip(node, content);
    const fall = this.reroute(node, content);
    this.flip(node, content);
    return this.holdings.holds(node, content) ? -fall : fall;
  }

  /**
   * Adds or removes a copy, and returns by how much the total delay falls.
   * @param onReroute Called for each pair that gets another source, with its former route.
   */
  toggle(node: number, content: number, onReroute?: (former: Route) => void): number {
    this.versions[content]++;
    this.flip(node, content);
    return this.reroute(node, content, (pair, route) => {
      onReroute?.(this.problem.network.routes[this.serving[pair]]);
      this.serving[pair] = route;
    });
  }

  private flip(node: number, content: number): void {
    if (this.holdings.holds(node, content)) this.holdings.remove(node, content);
    else this.holdings.add(node, content);
  }

  private timeOn(route: number, bytes: number): number {
    return this.latencies[route] + bytes * this.secondsPerByte[route];
  }

  private select(cell: number, content: number): number {
    const { delivery, sizes } = this.problem;
    return (delivery.select(cell, content, sizes[content], this.holdings) as Route).id;
  }

  /** Finds the pairs whose route a flip has changed, and returns the fall in total delay. */
  private reroute(
    node: number,
    content: number,
    visit?: (pair: number, route: number) => void,
  ): number {
    const { starts, cells, weights } = this.problem.demand;
    const served = this.servedCells[node];
    const bytes = this.problem.sizes[content];
    const isAdded = this.holdings.holds(node, content);
    const end = starts[content + 1];
    let fall = 0;
    // Either list can be far longer than the other, so each skips ahead to the other's next cell.
    for (let pair = starts[content], index = 0; pair < end && index < served.cells.length;) {
      const cell = served.cells[index];
      if (cells[pair] < cell) {
        // Cells are distinct, which leaves little to search where most ask for the content.
        const from = Math.max(pair + 1, end - (this.servedCells.length - cell));
        pair = firstAbove(cells, cell - 1, from, Math.min(end, pair + cell - cells[pair]));
      } else if (cells[pair] > cell) {
        index = firstAbove(served.cells, cells[pair] - 1, index + 1);
      } else {
        const former = this.serving[pair];
        const before = this.timeOn(former, bytes);
        // No rule prefers a slower node to a faster one, which spares most lookups.
        const mayChange = isAdded
          ? this.sources[former] === ORIGIN || this.timeOn(served.routes[index], bytes) < before
          : this.sources[former] === node;
        const route = mayChange ? this.select(cell, content) : former;
        if (route !== former) {
          fall += weights[pair] * (before - this.timeOn(route, bytes));
          visit?.(pair, route);
        }
        pair++;
        index++;
      }
    }
    return fall;
  }
}
