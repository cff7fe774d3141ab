import { without } from '../../core/arrays.js';
import type { Route } from '../../model/routes.js';
import { bytesOf } from '../../model/placement.js';
import { bestResponse } from '../best-response.js';
import type { CellDemand } from '../cell-demand.js';
import { CellView } from './cell-view.js';
import type { SavingsReport, CacheUpdate } from './messages.js';
import type { SavingsAccumulator } from './savings-accumulator.js';

/** All that a node knows without being told. */
interface LocalKnowledge {
  readonly node: number;
  readonly neighbours: readonly number[];
  readonly storage: number;
  readonly demand: Omit<CellDemand, 'pairs'>;
  /** The catalogue, which is public. */
  readonly sizes: Float64Array;
  /** The routes into its own cell, by the delivery rule. */
  readonly ranked: (bytes: number) => readonly Route[];
}

/** A node changes its cache only to save this share more; smaller gains would drag on for rounds. */
const MIN_IMPROVEMENT = 1e-4;

/** One node in the protocol. It has no reference to the network, the demand or another peer. */
export class Peer {
  /** Ascending. */
  contents: readonly number[] = [];
  private readonly view: CellView;

  constructor(
    private readonly own: LocalKnowledge,
    private readonly accumulator: SavingsAccumulator,
  ) {
    const { demand, node, neighbours, sizes, ranked } = own;
    this.view = new CellView(demand, [node, ...neighbours], (content) => sizes[content], ranked);
  }

  /** Starts from `current` where that fits, else from what is best for its own users alone. */
  start(current?: readonly number[]): CacheUpdate | undefined {
    const fits = current && bytesOf(current, this.own.sizes) <= this.own.storage;
    return fits ? this.hold(current) : this.step([]);
  }

  receive(neighbour: number, update: CacheUpdate): void {
    this.view.applyUpdate(neighbour, update);
  }

  savingsFor(neighbour: number): SavingsReport {
    return this.view.savingsFor(neighbour);
  }

  /** Takes the contents that save its own and its neighbours' users the most, if that is better. */
  step(neighbourReports: readonly SavingsReport[]): CacheUpdate | undefined {
    const { node, storage } = this.own;
    const reports = [this.view.savingsFor(node), ...neighbourReports];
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

  private hold(contents: readonly number[]): CacheUpdate | undefined {
    const before = this.contents;
    this.contents = Array.from(Int32Array.from(contents).sort());
    const added = without(this.contents, before);
    const removed = without(before, this.contents);
    if (added.length + removed.length === 0) return undefined;
    this.view.applyUpdate(this.own.node, { added, removed });
    return { added, removed };
  }
}
