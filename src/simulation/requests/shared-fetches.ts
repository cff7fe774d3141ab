import { nodeAfter, routeAlong, type Route } from '../../model/routes.js';
import type { Lookup, Plan } from '../../routing/strategy.js';
import type { RunState } from '../run-state.js';
import type { OnDiscard, Transfer } from '../transfer-manager.js';
import { PendingFetches, type Fetch } from './pending-fetches.js';
import type { ReactiveCaches } from './reactive-caches.js';
import type { Request } from './request.js';

/** How a request uses a fetch that is under way. */
export interface Join {
  readonly fetch: Fetch;
  /** From the fetch's node on: what the request crosses by itself. */
  readonly rest: Plan;
  /** From the fetch's source to the request's user. */
  readonly wholeRoute: Route;
}

/**
 * Request coalescing: a miss waits for a fetch of its content that is under way to a node on its
 * route, and then crosses only the rest. A fetch lasts as long as any request needs it.
 */
export class SharedFetches {
  private readonly pending: PendingFetches;
  private announced = 0;

  /** @param requestOf Gives the request whose user a transfer goes to, unless that has left it. */
  constructor(
    private readonly state: RunState,
    private readonly caches: ReactiveCaches,
    private readonly requestOf: (transfer: Transfer) => Request | undefined,
  ) {
    this.pending = new PendingFetches(state.network.nodes.length);
  }

  /**
   * A fetch of at least the request's bytes: any one to its own node, or else the closest on its
   * route that arrives over the same link, at a node that the plan offers the content. A request
   * that joins takes that fetch's source, so it is a miss if that is the origin, whatever its plan was.
   */
  findJoin({ cell, content, remaining }: Lookup, plan: Plan | undefined): Join | undefined {
    if (plan?.route.source === cell || remaining === 0) return undefined;
    const atCell = this.pending.find(cell, content);
    if (atCell) return atCell.bytes >= remaining ? this.join(atCell, cell, [], []) : undefined;
    if (!plan) return undefined;
    const { route, offers } = plan;
    for (let index = offers.length - 1; index >= 0; index--) {
      const passed = offers[index];
      const node = nodeAfter(this.state.network, route, passed);
      const fetch = node === cell ? undefined : this.pending.find(node, content);
      if (!fetch || fetch.bytes < remaining) continue;
      if (fetch.route.hops[fetch.depth - 1] !== route.hops[passed - 1]) continue;
      const laterOffers = offers.slice(index + 1).map((hops) => hops - passed);
      return this.join(fetch, cell, route.fetch.hops.slice(passed), laterOffers);
    }
    return undefined;
  }

  /** Enters a fetch at each node that the plan offers the content, unless one is pending there. */
  announce(transfer: Transfer, { route, offers }: Plan, wholeRoute: Route): void {
    const { content, bytes } = transfer;
    if (bytes === 0) return;
    for (const hops of offers) {
      const node = nodeAfter(this.state.network, route, hops);
      if (this.pending.find(node, content)) continue;
      const depth = wholeRoute.hops.length - route.hops.length + hops;
      this.pending.add({
        serial: this.announced++,
        node,
        bytes,
        transfer,
        arrivesAfter: hops,
        route: wholeRoute,
        depth,
        waiters: undefined,
      });
    }
  }

  /** The transfer starts when the fetch has arrived, and no sooner than after `pause`. */
  wait(transfer: Transfer, { fetch }: Join, pause: number): void {
    this.pending.addWaiter(transfer, fetch, this.state.clock.now + pause);
  }

  /** Completes the fetches whose nodes the transfer has reached. Returns whether it has any more. */
  deliver(transfer: Transfer): boolean {
    const { transfers, clock } = this.state;
    const carried = this.pending.carriedBy(transfer);
    while (carried.length > 0 && carried[0].arrivesAfter <= transfer.hop) {
      const fetch = carried[0];
      this.pending.remove(fetch);
      this.caches.offer(fetch.node, transfer.content, fetch.bytes);
      if (!fetch.waiters) continue;
      for (const [waiter, notBefore] of fetch.waiters)
        transfers.send(waiter, Math.max(0, notBefore - clock.now));
    }
    return carried.length > 0;
  }

  /**
   * Cuts a transfer that has no user back to the last fetch that has waiters, or ends it. The fetch
   * that it was waiting for may then be needed no more either.
   */
  release(transfer: Transfer, keptBytes: number, onDiscard: OnDiscard): void {
    const { pending } = this;
    const carried = pending.carriedBy(transfer);
    let last = carried.at(-1);
    for (; last && !last.waiters?.size; last = carried.at(-1)) pending.remove(last);
    const awaited = last ? undefined : pending.removeWaiter(transfer);
    this.state.transfers.truncate(transfer, last?.arrivesAfter ?? 0, keptBytes, onDiscard);
    if (awaited && !this.requestOf(awaited.transfer)) this.release(awaited.transfer, 0, onDiscard);
  }

  /**
   * Removes the fetches that an outage has cut, and those that waited for them in turn.
   * @param chargeTo For the bytes of a transfer without a user: one of its waiters is charged.
   * @returns The requests that were waiting.
   */
  dropCut(chargeTo: (request: Request) => OnDiscard): Set<Request> {
    const { pending } = this;
    const stranded: Request[] = [];
    const drop = (fetch: Fetch): void => {
      pending.remove(fetch);
      for (const waiter of fetch.waiters?.keys() ?? []) {
        pending.carriedBy(waiter).toReversed().forEach(drop);
        const request = this.requestOf(waiter);
        if (request) stranded.push(request);
        else this.state.transfers.close(waiter);
      }
    };
    // Later fetches of a transfer go first, as they need all the hops that the earlier ones need.
    for (const fetch of pending.all().reverse()) {
      const { transfer, arrivesAfter } = fetch;
      const isOpen = this.state.outages.isOpen(transfer.path, transfer.hop, arrivesAfter);
      if (isOpen || !pending.carriedBy(transfer).includes(fetch)) continue;
      drop(fetch);
      // A transfer without a user lasts only while a request waits for it, so one is stranded.
      if (!this.requestOf(transfer))
        this.release(transfer, 0, chargeTo(stranded[stranded.length - 1]));
    }
    return new Set(stranded);
  }

  private join(fetch: Fetch, cell: number, restHops: number[], offers: number[]): Join {
    const { network } = this.state;
    const wholeHops = [...fetch.route.hops.slice(0, fetch.depth), ...restHops];
    return {
      fetch,
      rest: { route: routeAlong(network, restHops, cell), offers },
      wholeRoute: routeAlong(network, wholeHops, cell),
    };
  }
}
