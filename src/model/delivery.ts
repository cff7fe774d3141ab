import { idleTime, ORIGIN, type CellRoutes, type Network, type Route } from './network.js';

export const deliveryRules = ['neighbour-first', 'vertical', 'fastest'] as const;
export type DeliveryRule = (typeof deliveryRules)[number];

/** Tells which node holds which content, without side effects. */
export interface Holders {
  holds(node: number, content: number): boolean;
}

/** Times this close are a tie: 1/20 + 1/20 and 1/10 must not differ by rounding. */
const TIE = 1 - 1e-12;

/** The sizes for which a cell's order of preference is worked out in advance. */
const SMALLEST = 1;
const LARGEST = 1e12;

/** A delivery rule on a network: who serves a request. */
export class Delivery {
  /** Per cell, the routes that the rule may take, in the order that breaks ties. */
  private readonly options: readonly (readonly Route[])[];
  /** Per cell, `options` by preference, where that order is the same for all usual sizes. */
  private readonly fixedOrder: readonly (readonly Route[] | undefined)[];

  /** The sources of `fixedOrder` in one array, so that a lookup touches only the route it takes. */
  private readonly sources: Int32Array;
  private readonly firstSource: Int32Array;

  /** @param isOpen Leaves out the routes that an outage has closed. */
  constructor(
    readonly network: Network,
    readonly rule: DeliveryRule,
    isOpen: (route: Route) => boolean = () => true,
  ) {
    this.options = network.cells.map((cell) => allowedRoutes(cell, rule).filter(isOpen));
    this.fixedOrder = this.options.map((routes) => {
      // Times are linear in size, so an order that holds at both extremes holds throughout.
      const small = this.sorted(routes, SMALLEST);
      const large = this.sorted(routes, LARGEST);
      return small.every((route, rank) => route === large[rank]) ? upToOrigin(small) : undefined;
    });
    this.sources = Int32Array.from(
      this.fixedOrder.flatMap((routes = []) => routes),
      (route) => route.source,
    );
    let passed = 0;
    this.firstSource = Int32Array.from(
      this.fixedOrder,
      (routes = []) => (passed += routes.length) - routes.length,
    );
  }

  /**
   * The routes that can serve `bytes` to `cell`, best first: the cell's own node leads and the
   * origin ends the list. The first whose source holds the content serves it.
   */
  ranked(cell: number, bytes: number): readonly Route[] {
    return this.knownOrder(cell, bytes) ?? upToOrigin(this.sorted(this.options[cell], bytes));
  }

  /** The route that serves a request; undefined only where outages leave none. */
  select(cell: number, content: number, bytes: number, holders: Holders): Route | undefined {
    const ordered = this.knownOrder(cell, bytes);
    if (ordered) {
      const first = this.firstSource[cell];
      for (let rank = 0; rank < ordered.length; rank++) {
        const source = this.sources[first + rank];
        if (source === ORIGIN || holders.holds(source, content)) return ordered[rank];
      }
      return undefined;
    }
    let best: Route | undefined;
    for (const route of this.options[cell]) {
      if (route.source !== ORIGIN && !holders.holds(route.source, content)) continue;
      if (!best || this.prefers(route, best, bytes)) best = route;
    }
    return best;
  }

  private knownOrder(cell: number, bytes: number): readonly Route[] | undefined {
    return bytes >= SMALLEST && bytes <= LARGEST ? this.fixedOrder[cell] : undefined;
  }

  /** Whether the rule strictly prefers `route` to `other`. */
  private prefers(route: Route, other: Route, bytes: number): boolean {
    const tiers = this.tier(route) - this.tier(other);
    if (tiers !== 0) return tiers < 0;
    return idleTime(route.fetch, bytes) < TIE * idleTime(other.fetch, bytes);
  }

  /** Speed decides only within a tier. */
  private tier(route: Route): number {
    if (route.source === route.cell) return 0;
    return route.source === ORIGIN && this.rule !== 'fastest' ? 2 : 1;
  }

  private sorted(routes: readonly Route[], bytes: number): Route[] {
    return routes.toSorted((a, b) => +this.prefers(b, a, bytes) - +this.prefers(a, b, bytes));
  }
}

function allowedRoutes(cell: CellRoutes, rule: DeliveryRule): Route[] {
  const { local, linked, baseStation, origin } = cell;
  const remote = rule === 'vertical' ? linked.filter((route) => route === baseStation) : linked;
  return [local, ...remote, origin];
}

/** The origin holds everything, so nothing after it is ever asked. */
function upToOrigin(routes: readonly Route[]): readonly Route[] {
  const origin = routes.findIndex((route) => route.source === ORIGIN);
  return origin < 0 ? routes : routes.slice(0, origin + 1);
}
