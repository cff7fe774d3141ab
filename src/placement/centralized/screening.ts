import { forEachPair } from '../../model/demand.js';
import type { Problem } from '../problem.js';
import { rankingsOf, type Rankings } from '../rankings.js';
import type { RouteCost } from './savings.js';

/** Up to this many offers, every content that could help a node gets a slot there. */
const FEW_OFFERS = 200_000;
/** A node's best contents get slots until they would fill the storage in reach this many times. */
const RESERVE = 2;
const FEWEST_SLOTS = 200;

/** Savings per byte are counted in classes of a quarter of an octave. */
const CLASSES = 512;
const classOf = (price: number): number =>
  Math.max(0, Math.min(CLASSES - 1, Math.floor(4 * Math.log2(price)) + 448));
const priceJustBelow = (index: number): number => 2 ** ((index - 448.001) / 4);

/**
 * Decides which contents get a slot at which node, by their *potential* there: the most that
 * adding the content to the node can save, whatever the other nodes hold.
 */
export class Screening {
  readonly rankings: readonly Rankings[];
  /** The mean delay with empty caches. */
  readonly baseline: number;
  /** Per node, the potential per byte that a content must exceed. */
  readonly floorPrices: Float64Array;
  readonly slotCounts: Int32Array;
  /** No fewer than the pairs with an offer. */
  readonly pairCount: number;
  /** Without the origin's. */
  readonly offerCount: number;
  private readonly potentials: Float64Array;
  private readonly offers: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly cost: RouteCost,
  ) {
    const { network, delivery, demand, sizes } = problem;
    const nodeCount = network.nodes.length;
    this.rankings = rankingsOf(delivery);
    this.floorPrices = new Float64Array(nodeCount);
    this.potentials = new Float64Array(nodeCount);
    this.offers = new Int32Array(nodeCount);

    let baseline = 0;
    let allOffers = 0;
    forEachPair(demand, (cell, content, weight) => {
      baseline += (weight / demand.total) * cost(network.cells[cell].origin, sizes[content]);
      allOffers += 1 + network.cells[cell].linked.length;
    });
    this.baseline = baseline;
    if (allOffers > FEW_OFFERS) this.raiseFloorPrices();

    const slotCounts = new Int32Array(nodeCount);
    let pairCount = 0;
    let offerCount = 0;
    this.forEachItem((content, nodes) => {
      pairCount += demand.starts[content + 1] - demand.starts[content];
      for (const node of nodes) {
        slotCounts[node]++;
        offerCount += this.offers[node];
      }
    });
    this.slotCounts = slotCounts;
    this.pairCount = pairCount;
    this.offerCount = offerCount;
  }

  /** Visits, in ascending order, each content that has slots, with their nodes. */
  forEachItem(visit: (content: number, nodes: readonly number[]) => void): void {
    const { network, sizes, demand } = this.problem;
    for (let content = 0; content < sizes.length; content++) {
      if (demand.starts[content] === demand.starts[content + 1]) continue;
      const size = sizes[content];
      const sources = this.addPotentials(content);
      const nodes = sources.filter(
        (node) =>
          size <= network.nodes[node].storage &&
          this.potentials[node] > this.floorPrices[node] * size,
      );
      if (nodes.length > 0) visit(content, nodes);
      for (const node of sources) this.potentials[node] = this.offers[node] = 0;
    }
  }

  /** @returns The nodes that could serve a request for `content`. */
  private addPotentials(content: number): number[] {
    const { cost, potentials, offers } = this;
    const { sizes, demand } = this.problem;
    const size = sizes[content];
    const sources: number[] = [];
    for (let pair = demand.starts[content]; pair < demand.starts[content + 1]; pair++) {
      const routes = this.rankings[demand.cells[pair]].of(size);
      const share = demand.weights[pair] / demand.total;
      // A source can at best replace the slowest of those that rank after it.
      let slowest = cost(routes[routes.length - 1], size);
      for (let rank = routes.length - 2; rank >= 0; rank--) {
        const { source } = routes[rank];
        const seconds = cost(routes[rank], size);
        if (offers[source]++ === 0) sources.push(source);
        if (seconds < slowest) potentials[source] += share * (slowest - seconds);
        else slowest = seconds;
      }
    }
    return sources;
  }

  /** Leaves out the long tail of contents that no node near them has room for. */
  private raiseFloorPrices(): void {
    const { sizes } = this.problem;
    const bytes = new Float64Array(this.floorPrices.length * CLASSES);
    const counts = new Int32Array(bytes.length);
    this.forEachItem((content, nodes) => {
      for (const node of nodes) {
        const index = node * CLASSES + classOf(this.potentials[node] / sizes[content]);
        bytes[index] += sizes[content];
        counts[index]++;
      }
    });
    this.storageInReach().forEach((reach, node) => {
      let keptBytes = 0;
      let keptSlots = 0;
      for (let index = CLASSES - 1; index > 0; index--) {
        keptBytes += bytes[node * CLASSES + index];
        keptSlots += counts[node * CLASSES + index];
        if (keptBytes < RESERVE * reach || keptSlots < FEWEST_SLOTS) continue;
        this.floorPrices[node] = priceJustBelow(index);
        break;
      }
    });
  }

  /**
   * Per node, the storage that the cells it can serve can draw on. The mean by their demand is
   * harmonic, so that the base station's cell, which reaches all storage, does not dominate it.
   */
  private storageInReach(): Float64Array {
    const { network, demand } = this.problem;
    const cellDemand = new Float64Array(network.nodes.length);
    forEachPair(demand, (cell, _, weight) => (cellDemand[cell] += weight));
    const reach = new Float64Array(cellDemand.length);
    const served = new Float64Array(cellDemand.length);
    network.cells.forEach(({ local, linked }, cell) => {
      if (cellDemand[cell] === 0) return;
      const sources = [local, ...linked].map(({ source }) => source);
      const storage = sources.reduce((total, node) => total + network.nodes[node].storage, 0);
      for (const node of sources) {
        reach[node] += cellDemand[cell] / storage;
        served[node] += cellDemand[cell];
      }
    });
    return reach.map((total, node) => served[node] / total);
  }
}
