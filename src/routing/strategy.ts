import type { Network } from '../model/network.js';
import type { Holders } from '../model/placement.js';
import type { Router } from '../model/router.js';
import type { Route } from '../model/routes.js';

/** A request as a strategy sees it: when it is made, and again after a handover or an outage. */
export interface Lookup {
  readonly cell: number;
  readonly content: number;
  /** The bytes that the user lacks. */
  readonly remaining: number;
}

/** What a strategy may read. Asking whether a node holds a content does not count as an access. */
export interface NetworkView {
  readonly holders: Holders;
  /** Over the links that are up now. It is another object after each outage's start or end. */
  readonly router: Router;
}

/** Where the bytes go, and who may keep a copy. The simulation only carries this out. */
export interface Plan {
  /** Its source holds the content. */
  readonly route: Route;
  /** Ascending. After so many of the route's hops, the node reached is offered the content. */
  readonly offers: readonly number[];
}

export interface RoutingStrategy {
  /** Undefined if no route is open; the request then waits. The next call may reuse the plan's object. */
  (lookup: Lookup, view: NetworkView): Plan | undefined;
  /** Loads into the processor's cache what it will look up for these requests, and changes nothing. */
  prefetch?(cells: Int32Array, contents: Int32Array, holders: Holders): void;
}

/** Gives a plan's `offers`. */
export type CopyRule = (route: Route, lookup: Lookup) => readonly number[];

export interface RoutingOptions {
  readonly network: Network;
  readonly copies: CopyRule;
  /** The most links on the path of a holder that is near. */
  readonly hops: number;
}

/** Each run makes its own strategy, which may keep state. */
export type StrategyFactory = (options: RoutingOptions) => RoutingStrategy;
