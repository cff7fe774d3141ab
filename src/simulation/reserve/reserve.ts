import { without } from '../../core/arrays.js';
import type { Delivery } from '../../model/delivery.js';
import { ORIGIN } from '../../model/network.js';
import type { Placement } from '../../model/placement.js';
import type { Problem } from '../../placement/problem.js';
import { Trimmer } from '../../placement/trim.js';
import type { RequestRecord } from '../activity/activity.js';
import type { NodeCacheFactory } from '../experiment.js';
import type { RunState } from '../run-state.js';
import { CopySavings } from './copy-savings.js';
import { RecentDemand } from './recent-demand.js';
import { ReserveCache, type ReserveContext } from './reserve-cache.js';
import { ShareTrials } from './share-trials.js';
import { placedCapacities, withoutReserve, type ReserveSetting } from './split.js';

/** The part of each node's storage that a placement policy leaves to a reactive cache. */
export class Reserve {
  /** Under `auto`, as of the last epoch. */
  share: number;
  private readonly context: ReserveContext;
  private readonly caches: ReserveCache[] = [];
  /** Under `auto` the caches take whatever the placement leaves free. */
  private readonly limits: readonly number[];
  private readonly trials?: ShareTrials;

  constructor(
    private readonly state: RunState,
    private readonly delivery: Delivery,
    setting: ReserveSetting,
  ) {
    const { network, storage, sizes } = state;
    const recent = new RecentDemand(network, sizes.length);
    this.context = { storage, recent, savings: new CopySavings(delivery) };
    this.share = setting === 'auto' ? 1 : setting;
    this.limits = placedCapacities(network, this.share).map(
      (placed, node) => network.nodes[node].storage - placed,
    );
    if (setting === 'auto') this.trials = new ShareTrials(this.context, sizes);
  }

  /** Its caches evict from the storage themselves. */
  readonly createCache: NodeCacheFactory = (_storage, _onEvict, node) =>
    (this.caches[node] = new ReserveCache(this.context, node, this.limits[node]));

  /** Credits the source that the intact network would give the user's own cell, as the trials do. */
  onRequest({ cell, content, bytes }: RequestRecord): void {
    this.context.recent.add(content, bytes);
    const { source } = this.delivery.select(cell, content, bytes, this.state.holders);
    if (source !== ORIGIN) this.caches[source].onHit(cell, content);
    this.trials?.onRequest(cell, content, bytes);
  }

  /** Of what the nodes hold, the placement's part. */
  placedOf(held: Placement): Placement {
    return held.map((contents, node) =>
      contents.filter((content) => this.caches[node].bytesOf(content) === 0),
    );
  }

  /** What to place of a solver's placement. Under `auto` this chooses the share. */
  targetOf(problem: Problem, solved: Placement): Placement {
    if (!this.trials) return solved;
    const { share, placement } = this.trials.choose(problem, solved);
    this.share = share;
    return placement;
  }

  /**
   * Hands the target's contents over from the reserve, which spares their fills, and then hands back
   * what the placement has no room for. Gives the problem on which to plan the fills.
   */
  exchange<Given extends Problem & { readonly current: Placement }>(
    problem: Given,
    target: Placement,
  ): Given {
    const { storage, sizes, network } = this.state;
    const promoted = problem.current.map((contents, node) => {
      const taken = target[node].filter((content) => this.promote(node, content));
      return [...contents, ...taken].sort((a, b) => a - b);
    });
    const surplus = promoted.map((contents, node) => without(contents, target[node]));
    const capacities = placedCapacities(network, this.share);
    const current = new Trimmer(problem, promoted, surplus).trimTo(capacities);
    this.caches.forEach((cache, node) => {
      cache.awaited = new Set();
      for (const content of without(promoted[node], current[node])) {
        storage.remove(node, content, sizes[content]);
        if (cache.admit(content, sizes[content])) storage.add(node, content, sizes[content]);
      }
    });
    return { ...problem, current, network: withoutReserve(network, this.share) };
  }

  /** Keeps the caches from admitting what fills will bring. */
  leaveToFills(coming: readonly (readonly number[])[]): void {
    coming.forEach((contents, node) => (this.caches[node].awaited = new Set(contents)));
  }

  makeRoom(node: number, bytes: number): void {
    this.caches[node].makeRoom(bytes);
  }

  /** A copy of another size than the catalogue's cannot stand in, and is dropped. */
  private promote(node: number, content: number): boolean {
    const bytes = this.caches[node].bytesOf(content);
    if (bytes === 0) return false;
    this.caches[node].drop(content);
    if (bytes !== this.state.sizes[content]) return false;
    this.state.storage.add(node, content, bytes);
    return true;
  }
}
