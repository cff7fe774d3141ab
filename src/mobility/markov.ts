import { WeightedRows, type Distribution } from '../core/distributions.js';
import { stepsOf } from './cell-steps.js';
import type { Itinerary, JumpChain, MobilityModel, StartItinerary } from './itinerary.js';

interface MarkovOptions {
  /** Seconds in a cell. */
  readonly dwell: Distribution;
  /** The chance that a dwell ends with going home, or with staying there. */
  readonly returnHome: number;
  /** Per cell, the weights of the next cells, in place of those that the links give. */
  readonly transitions?: ReadonlyMap<number, ReadonlyMap<number, number>>;
}

/** A semi-Markov walk over the cells: users dwell in one and then step to a neighbour. */
export function markov({ dwell, returnHome, transitions }: MarkovOptions): MobilityModel {
  return (network, random) => {
    const step = stepsOf(network, random);
    const given = transitions?.size ? transitions : undefined;
    const rows = new WeightedRows(network.nodes.map((_, cell) => given?.get(cell) ?? new Map()));
    const next = (cell: number, home: number): number => {
      if (returnHome > 0 && random.next() < returnHome) return home;
      return given?.has(cell) ? rows.sample(cell, random) : step(cell);
    };
    const chain = { next, dwell: () => dwell.sample(random) };
    const start: StartItinerary = (home, now) =>
      new MarkovItinerary(chain, home, now + dwell.residual(random));
    return Object.assign(start, dwell.isMemoryless && { jumps: { rate: 1 / dwell.mean, next } });
  };
}

class MarkovItinerary implements Itinerary {
  cell: number;

  constructor(
    private readonly chain: { next: JumpChain['next']; dwell(): number },
    private readonly home: number,
    public nextTime: number,
  ) {
    this.cell = home;
  }

  advance(): void {
    this.cell = this.chain.next(this.cell, this.home);
    this.nextTime += this.chain.dwell();
  }
}
