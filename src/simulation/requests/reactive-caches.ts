import type { Cache } from '../../eviction/cache.js';
import { ORIGIN } from '../../model/network.js';
import { nodeAfter } from '../../model/routes.js';
import type { Plan } from '../../routing/strategy.js';
import type { NodeCacheFactory, ReactivePolicy } from '../experiment.js';
import type { OfferCounts } from '../holding-warnings.js';
import type { RunState } from '../run-state.js';
import type { Request } from './request.js';

/** Every node's reactive cache, kept in step with its storage. */
export class ReactiveCaches {
  /** If so, `SharedFetches` makes the offers. If not, they are made at the lookup. */
  readonly admitsOnArrival: boolean;
  readonly offers: OfferCounts = { offered: 0, declined: 0 };
  private readonly caches: Cache[];

  constructor(
    private readonly state: RunState,
    private readonly createCache: NodeCacheFactory,
    admit: ReactivePolicy['admit'],
  ) {
    this.admitsOnArrival = admit === 'on-arrival';
    this.caches = state.network.nodes.map((_, node) => this.emptyCache(node));
  }

  /** Each lookup is a use at the plan's source, one after a handover too. A remainder is not offered. */
  onLookup(request: Request, { route, offers }: Plan): void {
    const { content } = request;
    if (route.source !== ORIGIN) this.caches[route.source].use(content);
    if (this.admitsOnArrival || !request.lacksAll) return;
    for (let index = 0; index < offers.length; index++)
      this.offer(nodeAfter(this.state.network, route, offers[index]), content, request.bytes);
  }

  offer(node: number, content: number, bytes: number): void {
    const { storage, network } = this.state;
    // An empty response, such as a log's "not modified", has nothing to keep.
    if (bytes === 0 || storage.holdings.holds(node, content)) return;
    const isAdmitted = this.caches[node].admit(content, bytes);
    if (isAdmitted) storage.add(node, content, bytes);
    if (!isAdmitted && bytes > network.nodes[node].storage) return;
    this.offers.offered++;
    if (!isAdmitted) this.offers.declined++;
  }

  forget(node: number): void {
    this.caches[node] = this.emptyCache(node);
  }

  private emptyCache(node: number): Cache {
    const { storage, network } = this.state;
    const onEvict = (content: number, bytes: number): void => storage.remove(node, content, bytes);
    return this.createCache(network.nodes[node].storage, onEvict, node);
  }
}
