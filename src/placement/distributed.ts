import { range } from '../core/arrays.js';
import { forEachPair, type Demand } from '../model/demand.js';
import type { CellDemand } from './distributed/cell-view.js';
import { bytesOfBids, bytesOfUpdate, HEADER_BYTES, type Update } from './distributed/messages.js';
import { Peer } from './distributed/peer.js';
import { Tally } from './distributed/tally.js';
import { Pace } from './pace.js';
import type { Problem, Solution, SolverOptions } from './problem.js';
import { Rankings } from './rankings.js';

const DEFAULT_ROUNDS = 20;
/** The protocol ends after a round in which at most this share of the nodes changed. */
const QUIET = 0.02;

/**
 * Nodes take turns. In its turn a node asks its neighbours what each content would save them, and
 * solves a knapsack on the sum. That sum is the exact change in total delay, which so never rises.
 * This function only carries and counts the messages.
 */
export async function distributed(
  problem: Problem,
  { maxRounds = DEFAULT_ROUNDS }: SolverOptions = {},
): Promise<Solution> {
  const pace = new Pace();
  const { network, delivery, sizes, current } = problem;
  const neighbours = network.cells.map(({ linked }) => linked.map(({ source }) => source));
  const tally = new Tally(sizes);
  const peers = demandPerCell(problem.demand, neighbours.length).map((demand, node) => {
    const rankings = new Rankings(delivery, node);
    const { storage } = network.nodes[node];
    const ranked = rankings.of.bind(rankings);
    return new Peer({ node, neighbours: neighbours[node], storage, demand, sizes, ranked }, tally);
  });

  const work = { rounds: 0, messages: 0, bytes: 0 };
  const count = (bytes: number): void => {
    work.messages++;
    work.bytes += bytes;
  };
  const announce = (node: number, update: Update | undefined): void => {
    if (!update) return;
    for (const neighbour of neighbours[node]) {
      count(bytesOfUpdate(update));
      peers[neighbour].receive(node, update);
    }
  };
  const takeTurn = (node: number): boolean => {
    // The base station, which is linked to all, hands out the turn and hears if anything changed.
    if (node !== network.baseStation) [HEADER_BYTES, HEADER_BYTES].forEach(count);
    const replies = neighbours[node].map((neighbour) => peers[neighbour].bidsFor(node));
    for (const bids of replies) [HEADER_BYTES, bytesOfBids(bids)].forEach(count);
    const update = peers[node].step(replies);
    announce(node, update);
    return update !== undefined;
  };

  peers
    .map((peer, node) => peer.start(current?.[node]))
    .forEach((update, node) => announce(node, update));
  const caching = range(peers.length).filter((node) => network.nodes[node].storage > 0);
  let changes = Infinity;
  for (; changes > QUIET * caching.length && work.rounds < maxRounds; work.rounds++) {
    changes = 0;
    for (const node of caching) {
      await pace.mayContinue();
      if (takeTurn(node)) changes++;
    }
  }
  return { placement: peers.map((peer) => peer.contents), work };
}

function demandPerCell(demand: Demand, cellCount: number): CellDemand[] {
  const counts = new Int32Array(cellCount);
  for (const cell of demand.cells) counts[cell]++;
  const cells = Array.from(counts, (count) => ({
    contents: new Int32Array(count),
    weights: new Float64Array(count),
  }));
  counts.fill(0);
  forEachPair(demand, (cell, content, weight) => {
    cells[cell].contents[counts[cell]] = content;
    cells[cell].weights[counts[cell]++] = weight;
  });
  return cells;
}
