import { without } from '../../core/arrays.js';
import type { Route } from '../../model/network.js';
import { bytesOf } from '../../model/placement.js';
import { bestResponse } from '../best-response.js';
import { CellView, type CellDemand } from './cell-view.js';
import type { Bids, Update } from './messages.js';
import type { Tally } from './tally.js';

/** All that a node knows without being told. */
interface LocalKnowledge {
  readonly node: number;
  readonly neighbours: readonly number[];
  readonly storage: number;
  readonly demand: CellDemand;
  /** The catalogue, which is public. */
  readonly sizes: Float64Array;
  /** The routes into its own cell, by the delivery rule. */
  readonly ranked: (bytes: number) => readonly Route[];
}

/** A node changes its cache only to save this share more; smaller gains would drag on for rounds. */
const WORTHWHILE = 1e-4;

/** One node in the protocol. It has no reference to the network, the demand or another peer. */
export class Peer {
  /** Ascending. */
  contents: readonly number[] = [];
  private readonly view: CellView;

  constructor(
    private readonly own: LocalKnowledge,
    private readonly tally: Tally,
  ) {
    const { demand, node, neighbours, sizes, ranked } = own;
    this.view = new CellView(demand, [node, ...neighbours], (content) => sizes[content], ranked);
  }

  /** Starts from `current` where that fits, else from what is best for its own users alone. */
  start(current?: readonly number[]): Update | undefined {
    const fits = current && bytesOf(current, this.own.sizes) <= this.own.storage;
    return fits ? this.hold(current) : this.step([]);
  }

  receive(neighbour: number, update: Update): void {
    this.view.note(neighbour, update);
  }

  bidsFor(neighbour: number): Bids {
    return this.view.bidsFor(neighbour);
  }

  /** Takes the contents that save its own and its neighbours' users the most, if that is better. */
  step(neighbourBids: readonly Bids[]): Update | undefined {
    const { node, storage } = this.own;
    const bids = [this.view.bidsFor(node), ...neighbourBids];
    const { contents, profits, sizes, held } = this.tally.addUp(this.contents, bids);
    const chosen = bestResponse({ profits, sizes, held, storage }, WORTHWHILE);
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

  private hold(contents: readonly number[]): Update | undefined {
    const before = this.contents;
    this.contents = Array.from(Int32Array.from(contents).sort());
    const added = without(this.contents, before);
    const removed = without(before, this.contents);
    if (added.length + removed.length === 0) return undefined;
    this.view.note(this.own.node, { added, removed });
    return { added, removed };
  }
}
