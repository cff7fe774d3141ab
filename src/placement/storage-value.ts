import { Delivery } from '../model/delivery.js';
import { Network, ORIGIN } from '../model/network.js';
import { Holdings, type Placement } from '../model/placement.js';
import { idleTime } from '../model/routes.js';
import type { Problem } from './problem.js';
import { rankingsOf } from './rankings.js';

/** The most routes, one from each node to each cell, that are found for nodes that only forward. */
const MAX_ROUTES = 1e6;

interface Option {
  readonly bytes: number;
  readonly savingPerByte: number;
}

/**
 * Per node, the total delay that `bytes` more of storage would save if it took the best contents that
 * it lacks, the last one in part, while all else stays: a fractional knapsack. It is null
 * for nodes that only forward, if routes from them all would be too many.
 */
export function valueOfStorage(
  problem: Problem,
  placement: Placement,
  bytes: number,
): (number | null)[] {
  const { network, sizes, demand } = problem;
  const { rule, hops } = problem.delivery;
  const reachesFar = rule !== 'vertical' && hops > 3;
  const skipsRouters = reachesFar && network.cells.length * network.nodes.length > MAX_ROUTES;
  const rankings = rankingsOf(skipsRouters ? problem.delivery : withRoutersAsSources(problem));
  const holdings = new Holdings(network.nodes.length, sizes.length, placement);
  const best = network.nodes.map(() => ({ options: [] as Option[], maxLength: 64, floor: 0 }));
  const savings = new Map<number, number>();

  for (let content = 0; content + 1 < demand.starts.length; content++) {
    const size = sizes[content];
    for (let pair = demand.starts[content]; pair < demand.starts[content + 1]; pair++) {
      const routes = rankings[demand.places[pair]].of(size);
      const serving = routes.findIndex(
        ({ source }) => source === ORIGIN || holdings.holds(source, content),
      );
      for (let rank = 0; rank < serving; rank++) {
        const saved = idleTime(routes[serving], size) - idleTime(routes[rank], size);
        const { source } = routes[rank];
        savings.set(source, (savings.get(source) ?? 0) + demand.weights[pair] * saved);
      }
    }
    for (const [node, saving] of savings) {
      const own = best[node];
      if (saving / size <= own.floor) continue;
      // Dropping what can no longer be among the best keeps memory in proportion to `bytes`.
      if (own.options.push({ bytes: size, savingPerByte: saving / size }) < own.maxLength) continue;
      const taken = bestThatFill(own.options, bytes);
      if (taken.length < own.options.length) own.floor = taken[taken.length - 1].savingPerByte;
      [own.options, own.maxLength] = [taken, 2 * taken.length + 64];
    }
    savings.clear();
  }
  return best.map(({ options }, node) =>
    skipsRouters && network.onlyForwards(node)
      ? null
      : bestThatFill(options, bytes).reduce(
          (total, option) => total + option.bytes * option.savingPerByte,
          0,
        ),
  );
}

/** The best options that fill `room`, with the last one cut to fit. */
function bestThatFill(options: readonly Option[], room: number): Option[] {
  const taken: Option[] = [];
  for (const option of options.toSorted((a, b) => b.savingPerByte - a.savingPerByte)) {
    if (room <= 0) break;
    taken.push({ ...option, bytes: Math.min(option.bytes, room) });
    room -= option.bytes;
  }
  return taken;
}

/** A node that only forwards is no source, but it would be with storage. */
function withRoutersAsSources({ network, delivery, demand }: Problem): Delivery {
  if (!network.nodes.some((_, node) => network.onlyForwards(node))) return delivery;
  const nodes = network.nodes.map((node) => ({ ...node, storage: node.storage || 1 }));
  return new Delivery(
    new Network({ ...network, nodes }),
    delivery.rule,
    delivery.hops,
    demand.zones,
  );
}
