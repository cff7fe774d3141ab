import { WeightedChoice, type Distribution } from '../core/distributions.js';
import type { Network } from '../model/network.js';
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
    const exits = network.nodes.map((_, cell) => {
      const weights = transitions?.get(cell) ?? neighbourWeights(network, cell);
      const choice = new WeightedChoice(Float64Array.from(weights.values()));
      return { cells: [...weights.keys()], choice };
    });
    const next = (cell: number, home: number): number => {
      if (returnHome > 0 && random.next() < returnHome) return home;
      return exits[cell].cells[exits[cell].choice.sample(random)];
    };
    const chain = { next, dwell: () => dwell.sample(random) };
    const start: StartItinerary = (home, now) =>
      new MarkovItinerary(chain, home, now + dwell.residual(random));
    return Object.assign(start, dwell.isMemoryless && { jumps: { rate: 1 / dwell.mean, next } });
  };
}

/**
 * The base station is linked to every node without being next to each. As an ordinary neighbour it
 * would gather a fixed share of the users of any network, so it is entered as rarely as one cell
 * of a full mesh is.
 */
function neighbourWeights(network: Network, cell: number): Map<number, number> {
  const { baseStation, nodes } = network;
  const others = network.neighbours[cell].filter((node) => node !== baseStation);
  if (others.length === 0) return new Map([[baseStation, 1]]);
  const weights = new Map(others.map((node) => [node, 1]));
  if (cell !== baseStation) weights.set(baseStation, others.length / (nodes.length - 2));
  return weights;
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
