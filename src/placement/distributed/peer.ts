import { without } from '../../core/arrays.js';
import type { Route } from '../../model/routes.js';
import { bytesOf } from '../../model/placement.js';
import { bestResponse } from '../best-response.js';
import type { PlaceDemand } from '../place-demand.js';
import { CellView } from './cell-view.js';
import type { SavingsReport, CacheUpdate } from './messages.js';
import type { SavingsAccumulator } from './savings-accumulator.js';

/** A node's cell, or a part of it whose users have the same sources. */
export interface LocalPlace {
  readonly demand: Omit<PlaceDemand, 'pairs'>;
  /** The nodes that can serve it. */
  readonly sources: readonly number[];
  /** Its routes, by the delivery rule. */
  readonly ranked: (bytes: number) => readonly Route[];
}

/** All that a node knows without being told. */
interface LocalKnowledge {
  readonly node: number;
  readonly storage: number;
  /** The catalogue, which is public. */
  readonly sizes: Float64Array;
  readonly places: readonly LocalPlace[];
}

/** A node changes its cache only to save this share more; smaller gains would drag on for rounds. */
const MIN_IMPROVEMENT = 1e-4;

/** One node in the protocol. It has no reference to the network, the demand or another peer. */
export class Peer {
  /** Ascending. */
  contents: readonly number[] = [];
  /** By source, of the places that it can serve. */
  private readonly views = new Map<number, CellView[]>();

  constructor(
    private readonly own: LocalKnowledge,
    private readonly accumulator: SavingsAccumulator,
  ) {
    for (const { demand, sources, ranked } of own.places) {
      const view = new CellView(demand, sources, (content) => own.sizes[content], ranked);
      for (const source of sources) this.views.set(source, [...this.viewsOf(source), view]);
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

  savingsFor(source: number): SavingsReport {
    const reports = this.viewsOf(source).map((view) => view.savingsFor(source));
    if (reports.length === 1) return reports[0];
    const { contents, profits } = this.accumulator.addUp([], reports);
    return { contents: contents.slice(), savings: profits.slice() };
  }

  /** Takes the contents that save its own and its neighbours' users the most, if that is better. */
  step(neighbourReports: readonly SavingsReport[]): CacheUpdate | undefined {
    const { node, storage } = this.own;
    const reports = [this.savingsFor(node), ...neighbourReports];
    const { contents, profits, sizes, held } = this.accumulator.addUp(this.contents, reports);
    const chosen = bestResponse({ profits, sizes, held, storage }, MIN_IMPROVEMENT);
    if (!chosen) return undefined;

    // What neither helps nor harms stays where room is left.
    let room = chosen.reduce((left, option) => left - sizes[option], storage);
    for (let option = 0; option < this.contents.length; option++) {
      if (profits[option] !== 0 || sizes[option] > room) continue;
      chosen.push(option);
      room -= sizes[option];
    }
    return this.hold(chosen.map((option) => contents[option]));
  }

  private viewsOf(source: number): readonly CellView[] {
    return this.views.get(source) ?? [];
  }

  private hold(contents: readonly number[]): CacheUpdate | undefined {
    const before = this.contents;
    this.contents = Array.from(Int32Array.from(contents).sort());
    const added = without(this.contents, before);
    const removed = without(before, this.contents);
    if (added.length + removed.length === 0) return undefined;
    this.receive(this.own.node, { added, removed });
    return { added, removed };
  }
}
