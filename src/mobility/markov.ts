import { WeightedChoice, type Distribution } from '../core/distributions.js';
import type { Random } from '../core/random.js';
import type { Network } from '../model/network.js';
import type { Itinerary, MobilityModel } from './itinerary.js';

export interface MarkovOptions {
  /** Seconds in a cell. */
  readonly dwell: Distribution;
  /** The chance that a dwell ends with going home, or with staying there. */
  readonly returnHome: number;
  /** Per cell, the weights of the next cells, in place of those that the links give. */
  readonly transitions?: ReadonlyMap<number, ReadonlyMap<number, number>>;
}

interface Exits {
  readonly cells: readonly number[];
  readonly choice: WeightedChoice;
}

interface Chain extends MarkovOptions {
  readonly exits: readonly Exits[];
  readonly random: Random;
}

/** Users dwell in a cell and then step to a neighbouring one. */
export function markov(options: MarkovOptions): MobilityModel {
  return (network, random) => {
    const exits = network.nodes.map((_, cell) => {
      const weights = options.transitions?.get(cell) ?? neighbourWeights(network, cell);
      const choice = new WeightedChoice(Float64Array.from(weights.values()));
      return { cells: [...weights.keys()], choice };
    });
    const chain = { ...options, exits, random };
    return (home, now) => new Visitor(chain, home, now + options.dwell.residual(random));
  };
}

/**
 * The base station is linked to every node without being next to each. As an ordinary neighbour it
 * would gather a fixed share of the users of any network, so it is entered as rarely as one cell
 * of a full mesh is.
 */
function neighbourWeights(network: Network, cell: number): Map<number, number> {
  const { baseStation, nodes } = network;
  const others = network.cells[cell].linked
    .map((route) => route.source)
    .filter((node) => node !== baseStation);
  if (others.length === 0) return new Map([[baseStation, 1]]);
  const weights = new Map(others.map((node) => [node, 1]));
  if (cell !== baseStation) weights.set(baseStation, others.length / (nodes.length - 2));
  return weights;
}

class Visitor implements Itinerary {
  cell: number;

  constructor(
    private readonly chain: Chain,
    private readonly home: number,
    public nextTime: number,
  ) {
    this.cell = home;
  }

  advance(): void {
    const { exits, random, dwell, returnHome } = this.chain;
    const { cells, choice } = exits[this.cell];
    const goesHome = returnHome > 0 && random.next() < returnHome;
    this.cell = goesHome ? this.home : cells[choice.sample(random)];
    this.nextTime += dwell.sample(random);
  }
}
