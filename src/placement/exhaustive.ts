import { range, sum } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { idleTime } from '../model/routes.js';
import { staticFigures } from '../model/static-model.js';
import { trafficOf } from '../model/traffic.js';
import { knapsack } from './knapsack.js';
import type { Problem, Solution } from './problem.js';

/** The most lookups for the table of each content's delay under each set of holders. */
const MAX_LOOKUPS = 2 ** 22;
/** One node's storage may admit at most 2 to this power sets of contents. */
const MAX_SET_BITS = 22;
/** The most combinations of the enumerated nodes' sets, times the contents. */
const MAX_STEPS = 3e8;
/** Delays this close are a tie, which need not be searched. */
const TIE = 1 - 1e-14;

/** The exact optimum, by trying every set of contents at every node. Refuses large problems. */
export function exhaustive(problem: Problem): Solution {
  const { network, delivery, sizes, demand } = problem;
  const largest = network.nodes.reduce((most, { storage }) => Math.max(most, storage), 0);
  const contents = range(sizes.length)
    .filter((content) => demand.starts[content + 1] > demand.starts[content])
    .filter((content) => sizes[content] <= largest)
    .sort((a, b) => sizes[a] - sizes[b]);
  const weights = Float64Array.from(contents, (content) => sizes[content]);
  const nodes = searchOrder(problem, contents, weights);
  const holderSets = search(
    contents.map((content) => delaysByHolders(problem, content, nodes)),
    weights,
    nodes.map((node) => network.nodes[node].storage),
  );

  const placement = network.nodes.map((): number[] => []);
  nodes.forEach((node, bit) => {
    const held = contents.filter((_, item) => holderSets[item] & (1 << bit));
    placement[node] = held.sort((a, b) => a - b);
  });
  const { meanDelay } = staticFigures(trafficOf(delivery, sizes, demand, placement));
  return { placement, lowerBound: meanDelay ?? 0 };
}

/** The nodes that can hold something, the one with most storage last, if the search can finish. */
function searchOrder(
  { network, demand }: Problem,
  contents: readonly number[],
  weights: Float64Array,
): number[] {
  const storageOf = (node: number): number => network.nodes[node].storage;
  const nodes = range(network.nodes.length)
    .filter((node) => contents.length > 0 && storageOf(node) >= weights[0])
    .sort((a, b) => storageOf(a) - storageOf(b));
  const refuse = (reason: string): never => {
    throw new InputError(
      `The policy exhaustive cannot finish on ${nodes.length} caching node(s) and ` +
        `${contents.length} contents: ${reason}. Use centralized, which proves how far it is ` +
        'from the optimum, or fewer nodes, fewer contents or less storage.',
    );
  };

  const pairs = sum(contents.map((content) => demand.starts[content + 1] - demand.starts[content]));
  if (pairs * 2 ** nodes.length > MAX_LOOKUPS) {
    refuse(`each content has 2^${nodes.length} possible sets of holders`);
  }
  const counts = nodes.map((node) => countSets(weights, storageOf(node)));
  if (counts.includes(Infinity)) refuse(`over 2^${MAX_SET_BITS} sets of contents fit one node`);
  const combinations = counts.slice(0, -1).reduce((product, count) => product * count, 1);
  if (combinations * contents.length > MAX_STEPS) {
    const placements = combinations * counts[counts.length - 1];
    refuse(`there are about 10^${Math.round(Math.log10(placements))} placements`);
  }
  return nodes;
}

/** How many sets of the ascending `weights` fit `storage`; Infinity if too many. */
function countSets(weights: Float64Array, storage: number): number {
  let count = 0;
  function visit(first: number, room: number, depth: number): void {
    count = depth > MAX_SET_BITS || count >= 2 ** MAX_SET_BITS ? Infinity : count + 1;
    for (
      let item = first;
      item < weights.length && weights[item] <= room && count < Infinity;
      item++
    ) {
      visit(item + 1, room - weights[item], depth + 1);
    }
  }
  visit(0, storage, 0);
  return count;
}

/** A content's total fetch delay for each set of holders; bit k stands for `nodes[k]`. */
function delaysByHolders(
  { delivery, sizes, demand }: Problem,
  content: number,
  nodes: readonly number[],
): Float64Array {
  const bits = new Map(nodes.map((node, bit) => [node, 1 << bit]));
  return new Float64Array(2 ** nodes.length).map((_, set) => {
    const holders = { holds: (node: number) => (set & (bits.get(node) ?? 0)) !== 0 };
    let delay = 0;
    for (let pair = demand.starts[content]; pair < demand.starts[content + 1]; pair++) {
      const route = delivery.select(demand.places[pair], content, sizes[content], holders);
      delay += demand.weights[pair] * idleTime(route.extra, sizes[content]);
    }
    return delay;
  });
}

/**
 * Each item's set of holders in the best placement, by branch and bound. Nodes are filled in turn;
 * the last one's best response is an exact knapsack.
 */
function search(
  delays: readonly Float64Array[],
  weights: Float64Array,
  storages: readonly number[],
): Int32Array {
  const holderSets = new Int32Array(weights.length);
  const profits = new Float64Array(weights.length);
  const last = storages.length - 1;
  let best = holderSets.slice();
  let bestDelay = Infinity;

  /** Sets `profits` to the most that `node` can save, whatever the open nodes before it hold. */
  function bestCase(node: number, firstOpen: number): void {
    for (let item = 0; item < weights.length; item++) {
      let most = 0;
      for (let set = holderSets[item]; set < 1 << node; set += 1 << firstOpen) {
        most = Math.max(most, delays[item][set] - delays[item][set | (1 << node)]);
      }
      profits[item] = most;
    }
  }

  function open(firstOpen: number): void {
    let bound = 0;
    for (let item = 0; item < weights.length; item++) bound += delays[item][holderSets[item]];
    let chosen: number[] = [];
    for (let node = firstOpen; node <= last; node++) {
      bestCase(node, firstOpen);
      chosen = knapsack(profits, weights, storages[node], { tolerance: 0, nodeBudget: Infinity });
      for (const item of chosen) bound -= profits[item];
    }
    if (bound >= bestDelay * TIE) return;
    if (firstOpen < last) return fill(firstOpen, 0, storages[firstOpen]);
    bestDelay = bound;
    best = holderSets.slice();
    for (const item of chosen) best[item] |= 1 << last;
  }

  function fill(node: number, first: number, room: number): void {
    for (let item = first; item < weights.length && weights[item] <= room; item++) {
      holderSets[item] ^= 1 << node;
      fill(node, item + 1, room - weights[item]);
      holderSets[item] ^= 1 << node;
    }
    open(node + 1);
  }

  open(0);
  return best;
}
