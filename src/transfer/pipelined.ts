import { grown } from '../core/arrays.js';
import { EventQueue, HeapPositions } from '../core/event-queue.js';
import { NONE } from '../core/ids.js';
import type { Channel } from '../model/network.js';
import type { Path } from '../model/routes.js';
import { Airtime } from './airtime.js';
import { FlowGroup } from './flow-group.js';
import { Bundle, MaxMin, Resource } from './max-min.js';
import type { LinkModel } from './link-model.js';

/** A large graph has millions of paths, so beyond this many the unused ones are forgotten. */
const MIN_KEPT_BUNDLES = 50_000;

/** Transfers that cross all their hops at once, at max-min fair rates, after the summed latency. */
export class Pipelined implements LinkModel {
  readonly sendsWholePaths = true;
  /** Per bundle, its next completion. */
  private readonly completions = new EventQueue();
  /** If not, only the first of the completions is in its place. */
  private isOrdered = true;
  /** Per flow, the end of its latency. */
  private readonly starts = new EventQueue();
  private readonly maxMin = new MaxMin();
  private readonly resources: readonly Resource[];
  private readonly positions = new HeapPositions();
  /** One bundle and one group for each path that has been used. */
  private readonly bundlesByHops = new Map<string, Bundle>();
  /** The same, for a path that is seen again. */
  private bundlesByPath = new WeakMap<Path, Bundle>();
  private readonly bundles: Bundle[] = [];
  private readonly groups: FlowGroup[] = [];
  /** Bundles that have been forgotten, whose ids can be used again. */
  private readonly freeIds: number[] = [];
  private maxBundles = MIN_KEPT_BUNDLES;
  /** When the last flow came or went. Rates follow once something asks for the next event. */
  private changedAt = NaN;
  private readonly airtime?: Airtime;
  private bundleOf = new Int32Array(16);
  private sizes = new Float64Array(16);
  private isWaiting = new Uint8Array(16);

  constructor(private readonly channels: readonly Channel[]) {
    this.resources = channels.map(
      ({ capacity, medium }) => new Resource(medium === undefined ? capacity : Infinity),
    );
    if (channels.some(({ medium }) => medium !== undefined)) this.airtime = new Airtime(channels);
  }

  nextTime(): number {
    this.updateRates();
    return Math.min(this.completions.nextTime, this.starts.nextTime);
  }

  advance(now: number): number {
    if (this.starts.nextTime < this.completions.nextTime) {
      this.join(this.starts.pop(), now);
      return NONE;
    }
    const flow = this.groups[this.completions.peek()].first();
    this.cancel(flow, now);
    return flow;
  }

  /** A pipelined path is sent whole, so `hop` is always 0. */
  send(flow: number, path: Path, _hop: number, bytes: number, now: number, pause: number): void {
    if (flow >= this.sizes.length) this.makeRoom(flow + 1);
    this.bundleOf[flow] = (this.bundlesByPath.get(path) ?? this.findBundle(path)).id;
    this.sizes[flow] = bytes;
    const wait = pause + path.latency;
    if (wait > 0) {
      this.isWaiting[flow] = 1;
      this.starts.schedule(flow, now + wait);
    } else {
      this.join(flow, now);
    }
  }

  unsent(flow: number, _path: Path, _hop: number, now: number): number {
    if (this.isWaiting[flow]) return this.sizes[flow];
    return this.groups[this.bundleOf[flow]].unsent(flow, now);
  }

  cancel(flow: number, now: number): void {
    if (this.isWaiting[flow]) return this.starts.cancel(flow);
    const id = this.bundleOf[flow];
    this.beforeChange(id, now);
    this.groups[id].remove(flow);
    if (this.groups[id].size === 0) this.completions.cancel(id);
    this.afterChange(id);
  }

  private join(flow: number, now: number): void {
    const id = this.bundleOf[flow];
    this.isWaiting[flow] = 0;
    this.beforeChange(id, now);
    if (this.groups[id].size === 0) this.completions.schedule(id, Infinity);
    this.groups[id].add(flow, this.sizes[flow], now);
    this.afterChange(id);
  }

  /** A fill starts as the one before it ends, mostly behind the same link. One update does for both. */
  private beforeChange(id: number, now: number): void {
    const { maxMin } = this;
    if (maxMin.isStale && !(now === this.changedAt && maxMin.joinsLastChange(this.bundles[id])))
      this.updateRates();
    this.changedAt = now;
  }

  private afterChange(id: number): void {
    const { size } = this.groups[id];
    for (const other of this.airtime?.setFlows(this.bundles[id], size) ?? [])
      this.maxMin.setFlows(other, other.flows);
    this.maxMin.setFlows(this.bundles[id], size);
  }

  private updateRates(): void {
    const { maxMin, groups, completions, changedAt } = this;
    if (!maxMin.isStale) return;
    maxMin.updateRates();
    const { affected, affectedCount } = maxMin;
    const isBulk = !this.isOrdered || 4 * affectedCount > completions.size;
    let first = NONE;
    let firstTime = Infinity;
    for (let index = 0; index < affectedCount; index++) {
      const { id, rate } = affected[index];
      const time = groups[id].runAt(rate, changedAt);
      if (isBulk) completions.retime(id, time);
      else completions.schedule(id, time);
      if (time >= firstTime) continue;
      first = id;
      firstTime = time;
    }
    // Behind one saturated link each update moves every completion, so only the first matters.
    this.isOrdered = first === NONE || affectedCount < completions.size;
    if (!this.isOrdered) completions.promote(first);
    else if (isBulk) completions.reorder();
  }

  private findBundle(path: Path): Bundle {
    if (this.bundlesByHops.size >= this.maxBundles) this.forgetUnused();
    const key = path.hops.join();
    const bundle = this.bundlesByHops.get(key) ?? this.addBundle(path);
    this.bundlesByHops.set(key, bundle);
    this.bundlesByPath.set(path, bundle);
    return bundle;
  }

  private addBundle(path: Path): Bundle {
    const limited = path.hops
      .map((hop) => this.resources[hop])
      .filter((r) => r.capacity < Infinity);
    const maxRate = Math.min(...path.hops.map((hop) => this.channels[hop].bandwidth));
    const id = this.freeIds.pop() ?? this.groups.push(new FlowGroup(this.positions)) - 1;
    this.bundles[id] = new Bundle(id, limited, maxRate);
    this.airtime?.add(this.bundles[id], path);
    return this.bundles[id];
  }

  private forgetUnused(): void {
    this.updateRates();
    const awaited = new Set(this.bundleOf.filter((_, flow) => this.isWaiting[flow]));
    for (const [key, { id, flows }] of this.bundlesByHops) {
      if (flows > 0 || awaited.has(id)) continue;
      this.bundlesByHops.delete(key);
      this.freeIds.push(id);
    }
    this.bundlesByPath = new WeakMap();
    this.maxBundles = Math.max(MIN_KEPT_BUNDLES, 2 * this.bundlesByHops.size);
  }

  private makeRoom(flows: number): void {
    this.bundleOf = grown(this.bundleOf, flows);
    this.sizes = grown(this.sizes, flows);
    this.isWaiting = grown(this.isWaiting, flows);
  }
}
