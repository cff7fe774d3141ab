import { ContentIndex } from '../../core/content-index.js';
import { NONE } from '../../core/ids.js';
import type { Route } from '../../model/routes.js';
import type { Transfer } from '../transfer-manager.js';

/** A whole content on its way to a node that will be offered it. */
export interface Fetch {
  /** Fetches are numbered as they begin. */
  readonly serial: number;
  readonly node: number;
  /** The content's size; the transfer's bytes can be fewer once its user has left it. */
  readonly bytes: number;
  readonly transfer: Transfer;
  /** The node has the content once the transfer has finished this many hops. */
  readonly arrivesAfter: number;
  /**
   * A route from the content's source through the node, which it reaches after `depth` hops. That is
   * more than `arrivesAfter` where the transfer itself starts from a fetch that it has joined.
   */
  readonly route: Route;
  readonly depth: number;
  /** Transfers that start from the node, each with the clock's `now` before which it may not. */
  waiters: Map<Transfer, number> | undefined;
}

/**
 * Each node's table of fetches under way, like the pending interest table of named-data networks.
 * It also finds a fetch by the transfer that carries it, and by one that waits for it.
 */
export class PendingFetches {
  /** Per node, from a content to the id of the transfer that brings it. */
  private readonly carriers: ContentIndex[];
  /** By transfer id. */
  private readonly carried: Fetch[][] = [];
  private readonly awaited: (Fetch | undefined)[] = [];

  constructor(nodeCount: number) {
    this.carriers = Array.from({ length: nodeCount }, () => new ContentIndex());
  }

  find(node: number, content: number): Fetch | undefined {
    const carrier = this.carriers[node].get(content);
    if (carrier === NONE) return undefined;
    return this.carried[carrier].find((fetch) => fetch.node === node);
  }

  /** Nearest to the source first. */
  carriedBy({ id }: Transfer): readonly Fetch[] {
    while (this.carried.length <= id) this.carried.push([]);
    return this.carried[id];
  }

  /** Its node must have none for the content. A transfer's fetches are added in their order. */
  add(fetch: Fetch): void {
    this.carriers[fetch.node].set(fetch.transfer.content, fetch.transfer.id);
    (this.carriedBy(fetch.transfer) as Fetch[]).push(fetch);
  }

  /** Removes the first or last fetch of its transfer, arrived or not. */
  remove(fetch: Fetch): void {
    const carried = this.carried[fetch.transfer.id];
    if (carried[0] === fetch) carried.shift();
    else carried.pop();
    this.carriers[fetch.node].delete(fetch.transfer.content);
    fetch.waiters?.forEach((_, { id }) => (this.awaited[id] = undefined));
  }

  addWaiter(transfer: Transfer, fetch: Fetch, notBefore: number): void {
    (fetch.waiters ??= new Map()).set(transfer, notBefore);
    while (this.awaited.length <= transfer.id) this.awaited.push(undefined);
    this.awaited[transfer.id] = fetch;
  }

  /** Returns the fetch that the transfer was waiting for, if any. */
  removeWaiter(transfer: Transfer): Fetch | undefined {
    const fetch = this.awaited[transfer.id];
    if (fetch) this.awaited[transfer.id] = undefined;
    fetch?.waiters?.delete(transfer);
    return fetch;
  }

  /** Oldest first. */
  all(): Fetch[] {
    return this.carried.flat().sort((a, b) => a.serial - b.serial);
  }
}
