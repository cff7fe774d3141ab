import { without } from '../../core/arrays.js';
import { ORIGIN } from '../../model/network.js';
import { emptyPlacement, type Placement } from '../../model/placement.js';
import { idleTime } from '../../model/routes.js';
import type { Problem } from '../../placement/problem.js';
import { Trimmer } from '../../placement/trim.js';
import { Storage } from '../storage.js';
import { ReserveCache, type ReserveContext } from './reserve-cache.js';
import { placedCapacities } from './split.js';

const SHARES = [0, 0.05, 0.1, 0.2, 0.4, 0.7, 1];
/** Until a period has told the shares apart. */
const FIRST_SHARE = 0.2;
/** How much of the delay so far still counts after each epoch. */
const RETENTION = 0.9;

/** Chooses the reserve's share by shadow caches: it follows the one that has lately had the least delay. */
export class ShareTrials {
  private readonly trials: readonly Trial[];

  constructor(context: Omit<ReserveContext, 'storage'>, sizes: Float64Array) {
    this.trials = SHARES.map((share) => new Trial(share, context, sizes));
  }

  onRequest(place: number, content: number, bytes: number): void {
    for (const trial of this.trials) trial.onRequest(place, content, bytes);
  }

  /** Cuts a placement for the whole storage down for each share, and gives the best share with its own. */
  choose(problem: Problem, whole: Placement): { share: number; placement: Placement } {
    const { trials } = this;
    const first = trials[SHARES.indexOf(FIRST_SHARE)];
    const best = trials.reduce((best, trial) => (trial.delay < best.delay ? trial : best), first);
    const trimmer = new Trimmer(problem, whole);
    for (const trial of trials) {
      trial.delay *= RETENTION;
      trial.place(trimmer.trimTo(placedCapacities(problem.network, trial.share)));
    }
    return best;
  }
}

/** The network as it would be with one share, if fills took no time and requests met no queues. */
class Trial {
  delay = 0;
  placement: Placement;
  private readonly storage: Storage;
  private readonly caches: readonly ReserveCache[];

  constructor(
    readonly share: number,
    private readonly context: Omit<ReserveContext, 'storage'>,
    private readonly sizes: Float64Array,
  ) {
    const { network } = context.savings.delivery;
    this.placement = emptyPlacement(network.nodes.length);
    const storage = (this.storage = new Storage(network, sizes, this.placement));
    const own = { ...context, storage };
    this.caches = network.nodes.map((_, node) => new ReserveCache(own, node, Infinity));
  }

  onRequest(place: number, content: number, bytes: number): void {
    const { delivery } = this.context.savings;
    const route = delivery.select(place, content, bytes, this.storage.holdings);
    this.delay += idleTime(route, bytes);
    if (route.source !== ORIGIN) this.caches[route.source].onHit(place, content);
    for (const hop of route.fetch.hops)
      this.offer(delivery.network.channels[hop].to, content, bytes);
  }

  place(placement: Placement): void {
    const { storage, sizes } = this;
    placement.forEach((contents, node) => {
      const [cache, before] = [this.caches[node], this.placement[node]];
      const [added, removed] = [without(contents, before), without(before, contents)];
      for (const content of removed) storage.remove(node, content, sizes[content]);
      for (const content of added) if (cache.bytesOf(content) > 0) cache.drop(content);
      for (const content of added) {
        cache.makeRoom(sizes[content]);
        storage.add(node, content, sizes[content]);
      }
      for (const content of removed)
        if (sizes[content] <= storage.free(node)) this.offer(node, content, sizes[content]);
    });
    this.placement = placement;
  }

  private offer(node: number, content: number, bytes: number): void {
    if (bytes === 0 || this.storage.holdings.holds(node, content)) return;
    if (this.caches[node].admit(content, bytes)) this.storage.add(node, content, bytes);
  }
}
