import type { Cache } from '../../eviction/cache.js';
import { ORIGIN, type Network, type Route } from '../../model/network.js';
import type { ReactivePolicy } from '../experiment.js';
import type { OfferCounts } from '../holding-warnings.js';
import type { Stores } from '../stores.js';

/** Every node's reactive cache, kept in step with the stores. */
export class ReactiveCaches {
  readonly admitsOnArrival: boolean;
  readonly offers: OfferCounts = { offered: 0, declined: 0 };
  private readonly caches: Cache[];

  constructor(
    private readonly policy: ReactivePolicy,
    private readonly network: Network,
    private readonly stores: Stores,
  ) {
    this.admitsOnArrival = policy.admit === 'on-arrival';
    this.caches = network.nodes.map((_, node) => this.emptyCache(node));
  }

  /** Whether the base station admits what it relays on this route. */
  isRelayAdmitted({ source, cell }: Route): boolean {
    return source === ORIGIN && cell !== this.network.baseStation && this.policy.admitRelayed;
  }

  /** A lookup chose `route`. Only a whole content, not the remainder of one, can be admitted. */
  onLookup(route: Route, content: number, bytes: number, isWhole: boolean): void {
    if (route.source !== ORIGIN) this.caches[route.source].use(content);
    if (this.admitsOnArrival || !isWhole || route.source === route.cell) return;
    if (this.isRelayAdmitted(route)) this.admit(this.network.baseStation, content, bytes);
    this.admit(route.cell, content, bytes);
  }

  admit(node: number, content: number, bytes: number): void {
    // An empty response, such as a log's "not modified", has nothing to keep.
    if (bytes === 0 || this.stores.holdings.holds(node, content)) return;
    const isAdmitted = this.caches[node].admit(content, bytes);
    if (isAdmitted) this.stores.add(node, content, bytes);
    if (!isAdmitted && bytes > this.network.nodes[node].storage) return;
    this.offers.offered++;
    if (!isAdmitted) this.offers.declined++;
  }

  forget(node: number): void {
    this.caches[node] = this.emptyCache(node);
  }

  private emptyCache(node: number): Cache {
    return this.policy.createCache(this.network.nodes[node].storage, (content, bytes) =>
      this.stores.remove(node, content, bytes),
    );
  }
}
