import { without } from '../../core/arrays.js';
import { bytesOf } from '../../model/placement.js';
import { bestResponse } from '../best-response.js';
import { PlaceView, type LocalPlace } from './place-view.js';
import type { SavingsReport, CacheUpdate } from './messages.js';
import { SavingsAccumulator } from './savings-accumulator.js';

/** All that a node knows without being told. */
interface LocalKnowledge {
  readonly node: number;
  readonly storage: number;
  /** The catalogue, which is public. */
  readonly sizes: Float64Array;
  readonly places: readonly LocalPlace[];
}

/** Memory that keeps nothing from one turn to the next, so that all nodes can share it. */
export class Scratch {
  readonly report: SavingsReport;
  /** For the sum over a node's own places, and for that over all the reports that it gets. */
  readonly places: SavingsAccumulator;
  readonly options: SavingsAccumulator;

  constructor(sizes: Float64Array) {
    const { length } = sizes;
    this.report = { contents: new Int32Array(length), savings: new Float64Array(length) };
    this.places = new SavingsAccumulator(sizes);
    this.options = new SavingsAccumulator(sizes);
  }
}

/** A node changes its cache only to save this share more; smaller gains would drag on for rounds. */
const MIN_IMPROVEMENT = 1e-4;

/** One node in the protocol. It has no reference to the network, the demand or another peer. */
export class Peer {
  /** Ascending. */
  contents: readonly number[] = [];
  /** By source, of the places that it can serve. */
  private readonly views = new Map<number, PlaceView[]>();

  constructor(
    private readonly own: LocalKnowledge,
    private readonly scratch: Scratch,
  ) {
    for (const place of own.places) {
      const view = new PlaceView(place, own.sizes);
      for (const source of place.sources) this.views.set(source, [...this.viewsOf(source), view]);
    }
  }

  /** Starts from `current` where that fits, else from what is best for its own users alone. */
  start(current?: readonly number[]): CacheUpdate | undefined {
    const fits = current && bytesOf(current, this.own.sizes) <= this.own.storage;
    return fits ? this.hold(current) : this.step([]);
  }

  receive(source: number, update: CacheUpdate): void {
    for (const view of this.viewsOf(source)) view.applyUpdate(source, update);
  }

  /** Valid until any node makes the next report. */
  savingsFor(source: number): SavingsReport {
    const { report, places } = this.scratch;
    const views = this.viewsOf(source);
    if (views.length === 1) return views[0].savingsFor(source, report);
    for (const view of views) places.add(view.savingsFor(source, report));
    const { contents, profits } = places.take();
    return { contents, savings: profits };
  }

  /** Takes the contents that save its own and its neighbours' users the most, if that is better. */
  step(neighbourReports: Iterable<SavingsReport>): CacheUpdate | undefined {
    const { node, storage } = this.own;
    const { options } = this.scratch;
    const heldCount = this.contents.length;
    options.add({ contents: new Int32Array(this.contents), savings: new Float64Array(heldCount) });
    options.add(this.savingsFor(node));
    for (const report of neighbourReports) options.add(report);
    const { contents, profits, sizes } = options.take();
    const held = new Uint8Array(contents.length).fill(1, 0, heldCount);
    const chosen = bestResponse({ profits, sizes, held, storage }, MIN_IMPROVEMENT);
    if (!chosen) return undefined;

    // What neither helps nor harms stays where room is left.
    let room = chosen.reduce((left, option) => left - sizes[option], storage);
    for (let option = 0; option < heldCount; option++) {
      if (profits[option] !== 0 || sizes[option] > room) continue;
      chosen.push(option);
      room -= sizes[option];
    }
    return this.hold(chosen.map((option) => contents[option]));
  }

  private viewsOf(source: number): readonly PlaceView[] {
    return this.views.get(source) ?? [];
  }

  private hold(contents: readonly number[]): CacheUpdate | undefined {
    const before = this.contents;
    const sorted = new Int32Array(contents).sort();
    this.contents = contents.map((_, index) => sorted[index]);
    const added = without(this.contents, before);
    const removed = without(before, this.contents);
    if (added.length + removed.length === 0) return undefined;
    this.receive(this.own.node, { added, removed });
    return { added, removed };
  }
}
