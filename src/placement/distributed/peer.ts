import { firstAbove } from '../../core/arrays.js';
import type { Route } from '../../model/network.js';
import { bytesOf } from '../../model/placement.js';
import { bestResponse } from '../best-response.js';
import { CellView, type CellDemand } from './cell-view.js';
import { addUp, type Bids, type Update } from './messages.js';

/** All that a node knows without being told. */
export interface LocalKnowledge {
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
const WORTHWHILE = 1e-5;

/** One node in the protocol. It has no reference to the network, the demand or another peer. */
export class Peer {
  /** Ascending. */
  contents: readonly number[] = [];
  private readonly view: CellView;

  constructor(private readonly own: LocalKnowledge) {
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
    const { node, storage, sizes: catalogue } = this.own;
    // Bids of zero make every held content an option, even if nobody asks for it.
    const holding = {
      contents: Int32Array.from(this.contents),
      savings: new Float64Array(this.contents.length),
    };
    const { contents, savings } = addUp([holding, this.view.bidsFor(node), ...neighbourBids]);
    const sizes = new Float64Array(contents.length);
    for (let option = 0; option < sizes.length; option++) sizes[option] = catalogue[contents[option]];
    const heldOptions = this.contents.map((content) => firstAbove(contents, content) - 1);
    const held = new Uint8Array(contents.length);
    for (const option of heldOptions) held[option] = 1;

    const chosen = bestResponse({ profits: savings, sizes, held, storage }, WORTHWHILE);
    if (!chosen) return undefined;
    let room = storage - bytesOf(chosen, sizes);
    for (const option of heldOptions) {
      if (savings[option] !== 0 || sizes[option] > room) continue;
      chosen.push(option);
      room -= sizes[option];
    }
    return this.hold(chosen.map((option) => contents[option]));
  }

  private hold(contents: readonly number[]): Update | undefined {
    const before = this.contents;
    this.contents = contents.toSorted((a, b) => a - b);
    const added = without(this.contents, before);
    const removed = without(before, this.contents);
    if (added.length + removed.length === 0) return undefined;
    this.view.note(this.own.node, { added, removed });
    return { added, removed };
  }
}

function without(contents: readonly number[], ascending: readonly number[]): number[] {
  return contents.filter((content) => ascending[firstAbove(ascending, content) - 1] !== content);
}
