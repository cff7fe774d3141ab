import { range } from '../core/arrays.js';
import { demandByPlace } from './place-demand.js';
import type { LocalPlace } from './distributed/place-view.js';
import {
  bytesOfReport,
  bytesOfUpdate,
  HEADER_BYTES,
  type CacheUpdate,
  type SavingsReport,
} from './distributed/messages.js';
import { Peer, Scratch } from './distributed/peer.js';
import { Deadline } from './deadline.js';
import type { Problem, Solution, SolverOptions } from './problem.js';
import { Rankings } from './rankings.js';

const DEFAULT_ROUNDS = 20;
/** The protocol ends after a round in which at most this share of the nodes changed. */
const CONVERGED_SHARE = 0.02;

/**
 * Best-response dynamics. In its turn a node asks those it serves what each content would save them,
 * and solves a knapsack on the sum. That sum is the exact change in total delay, so this is a
 * potential game (Monderer and Shapley, "Potential games", 1996) and the delay never rises. This
 * function only carries and counts the messages.
 */
export async function distributed(
  problem: Problem,
  { maxRounds = DEFAULT_ROUNDS }: SolverOptions = {},
): Promise<Solution> {
  const deadline = new Deadline();
  const { network, delivery, sizes, current } = problem;
  const scratch = new Scratch(sizes);
  const ownPlaces = network.nodes.map((): LocalPlace[] => []);
  /** Per node, the other nodes whose users it can serve. */
  const served = network.nodes.map(() => new Set<number>());
  demandByPlace(problem).forEach((demand, place) => {
    const { local, remote, origin } = delivery.places[place];
    const sources = [local, ...remote].map(({ source }) => source);
    const rankings = new Rankings(delivery, place);
    ownPlaces[origin.cell].push({ demand, sources, ranked: rankings.of.bind(rankings) });
    for (const source of sources) if (source !== origin.cell) served[source].add(origin.cell);
  });
  const peers = network.nodes.map(
    ({ storage }, node) => new Peer({ node, storage, sizes, places: ownPlaces[node] }, scratch),
  );

  const work = { rounds: 0, messages: 0, bytes: 0 };
  const count = (bytes: number): void => {
    work.messages++;
    work.bytes += bytes;
  };
  const announce = (node: number, update: CacheUpdate | undefined): void => {
    if (!update) return;
    for (const other of served[node]) {
      count(bytesOfUpdate(update));
      peers[other].receive(node, update);
    }
  };
  function* reportsTo(node: number): Iterable<SavingsReport> {
    for (const other of served[node]) {
      const report = peers[other].savingsFor(node);
      [HEADER_BYTES, bytesOfReport(report)].forEach(count);
      yield report;
    }
  }
  const takeTurn = (node: number): boolean => {
    // The first gateway hands out the turn and hears if anything changed.
    if (node !== network.gateways[0].node) [HEADER_BYTES, HEADER_BYTES].forEach(count);
    const update = peers[node].step(reportsTo(node));
    announce(node, update);
    return update !== undefined;
  };

  peers
    .map((peer, node) => peer.start(current?.[node]))
    .forEach((update, node) => announce(node, update));
  const caching = range(peers.length).filter((node) => network.nodes[node].storage > 0);
  let changes = Infinity;
  for (; changes > CONVERGED_SHARE * caching.length && work.rounds < maxRounds; work.rounds++) {
    changes = 0;
    for (const node of caching) {
      // There is no time limit, but timers get their turn.
      await deadline.mayContinue();
      if (takeTurn(node)) changes++;
    }
  }
  return { placement: peers.map((peer) => peer.contents), work };
}
