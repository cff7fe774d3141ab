import { forEachPair, placeTotals } from '../../model/demand.js';
import type { PlaceRoute } from '../../model/delivery.js';
import type { Problem } from '../problem.js';
import { rankingsOf, type Rankings } from '../rankings.js';

/** The seconds that a request of `bytes` costs on a route. */
export type RouteCost = (route: PlaceRoute, bytes: number) => number;

/** Up to this many assignments, every content that could help a node gets a copy there. */
const FEW_ASSIGNMENTS = 200_000;
/** A node's best contents get copies until they would fill the storage in reach this many times. */
const STORAGE_MULTIPLE = 2;
const MIN_COPIES = 200;

/** Savings per byte are counted in a logarithmic histogram, with four buckets to a doubling. */
const BUCKETS = 512;
const bucketOf = (savingPerByte: number): number =>
  Math.max(0, Math.min(BUCKETS - 1, Math.floor(4 * Math.log2(savingPerByte)) + 448));
const valueBelowBucket = (index: number): number => 2 ** ((index - 448.001) / 4);

/**
 * Preprocessing: decides which contents are candidates at which node, by an upper bound on what
 * adding the content there can save, whatever the other nodes hold.
 */
export class Screening {
  readonly rankings: readonly Rankings[];
  /** The mean delay with empty caches. */
  readonly baseline: number;
  /** Per node, the saving per byte that a candidate's bound must exceed. */
  readonly minMultipliers: Float64Array;
  readonly copyCounts: Int32Array;
  /** No fewer than the pairs with an assignment. */
  readonly pairCount: number;
  /** Without the origin's. */
  readonly assignmentCount: number;
  private readonly maxSavings: Float64Array;
  private readonly assignments: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly cost: RouteCost,
  ) {
    const { network, delivery, demand, sizes } = problem;
    const nodeCount = network.nodes.length;
    this.rankings = rankingsOf(delivery);
    this.minMultipliers = new Float64Array(nodeCount);
    this.maxSavings = new Float64Array(nodeCount);
    this.assignments = new Int32Array(nodeCount);

    let baseline = 0;
    let allAssignments = 0;
    forEachPair(demand, (place, content, weight) => {
      baseline += (weight / demand.total) * cost(delivery.places[place].origin, sizes[content]);
      allAssignments += 1 + delivery.places[place].remote.length;
    });
    this.baseline = baseline;
    if (allAssignments > FEW_ASSIGNMENTS) this.raiseMinMultipliers();

    const copyCounts = new Int32Array(nodeCount);
    let pairCount = 0;
    let assignmentCount = 0;
    this.forEachItem((content, nodes) => {
      pairCount += demand.starts[content + 1] - demand.starts[content];
      for (const node of nodes) {
        copyCounts[node]++;
        assignmentCount += this.assignments[node];
      }
    });
    this.copyCounts = copyCounts;
    this.pairCount = pairCount;
    this.assignmentCount = assignmentCount;
  }

  /** Visits, in ascending order, each content that has copies, with their nodes. */
  forEachItem(visit: (content: number, nodes: readonly number[]) => void): void {
    const { network, sizes, demand } = this.problem;
    for (let content = 0; content < sizes.length; content++) {
      if (demand.starts[content] === demand.starts[content + 1]) continue;
      const size = sizes[content];
      const sources = this.addMaxSavings(content);
      const nodes = sources.filter(
        (node) =>
          size <= network.nodes[node].storage &&
          this.maxSavings[node] > this.minMultipliers[node] * size,
      );
      if (nodes.length > 0) visit(content, nodes);
      for (const node of sources) this.maxSavings[node] = this.assignments[node] = 0;
    }
  }

  /** @returns The nodes that could serve a request for `content`. */
  private addMaxSavings(content: number): number[] {
    const { cost, maxSavings, assignments } = this;
    const { sizes, demand } = this.problem;
    const size = sizes[content];
    const sources: number[] = [];
    for (let pair = demand.starts[content]; pair < demand.starts[content + 1]; pair++) {
      const routes = this.rankings[demand.places[pair]].of(size);
      const share = demand.weights[pair] / demand.total;
      // A source can at best replace the slowest of those that rank after it.
      let slowest = cost(routes[routes.length - 1], size);
      for (let rank = routes.length - 2; rank >= 0; rank--) {
        const { source } = routes[rank];
        const seconds = cost(routes[rank], size);
        if (assignments[source]++ === 0) sources.push(source);
        if (seconds < slowest) maxSavings[source] += share * (slowest - seconds);
        else slowest = seconds;
      }
    }
    return sources;
  }

  /** Leaves out the long tail of contents that no node near them has room for. */
  private raiseMinMultipliers(): void {
    const { sizes } = this.problem;
    const bytes = new Float64Array(this.minMultipliers.length * BUCKETS);
    const counts = new Int32Array(bytes.length);
    this.forEachItem((content, nodes) => {
      for (const node of nodes) {
        const index = node * BUCKETS + bucketOf(this.maxSavings[node] / sizes[content]);
        bytes[index] += sizes[content];
        counts[index]++;
      }
    });
    this.storageInReach().forEach((reach, node) => {
      let keptBytes = 0;
      let keptCopies = 0;
      for (let index = BUCKETS - 1; index > 0; index--) {
        keptBytes += bytes[node * BUCKETS + index];
        keptCopies += counts[node * BUCKETS + index];
        if (keptBytes < STORAGE_MULTIPLE * reach || keptCopies < MIN_COPIES) continue;
        this.minMultipliers[node] = valueBelowBucket(index);
        break;
      }
    });
  }

  /**
   * Per node, the storage that the places it can serve can draw on. The mean by their demand is
   * harmonic, so that the base station's cell, which reaches all storage, does not dominate it.
   */
  private storageInReach(): Float64Array {
    const { network, delivery, demand } = this.problem;
    const totals = placeTotals(demand, delivery.places.length);
    const reach = new Float64Array(network.nodes.length);
    const served = new Float64Array(network.nodes.length);
    delivery.places.forEach(({ local, remote }, place) => {
      if (totals[place] === 0) return;
      const sources = [local, ...remote].map(({ source }) => source);
      const storage = sources.reduce((total, node) => total + network.nodes[node].storage, 0);
      for (const node of sources) {
        reach[node] += totals[place] / storage;
        served[node] += totals[place];
      }
    });
    return reach.map((total, node) => served[node] / total);
  }
}
