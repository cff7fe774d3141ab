import { firstAbove } from '../core/arrays.js';
import { scramble } from '../core/integers.js';
import { ORIGIN } from '../model/network.js';
import { routeAlong } from '../model/routes.js';
import type { StrategyFactory } from './strategy.js';

/**
 * Symmetric hash routing (Saino, Psaras and Pavlou, "Hash-routing schemes for information centric
 * networking", ICN 2013). A hash gives each content one node, in proportion to storage. That node
 * alone caches it, and misses come through it. While it is out of reach they come straight.
 */
export const hash: StrategyFactory = ({ network }) => {
  let total = 0;
  const storageUpTo = Float64Array.from(network.nodes, ({ storage }) => (total += storage));
  return ({ cell, content }, { router, holders }) => {
    const node = firstAbove(storageUpTo, (total * (scramble(content + 1) >>> 0)) / 2 ** 32);
    const onward = total > 0 ? router.route(node, cell) : undefined;
    if (onward && holders.holds(node, content)) return { route: onward, offers: [] };
    const inward = onward && router.route(ORIGIN, node)?.fetch.hops;
    if (!inward) {
      const route = router.route(ORIGIN, cell);
      return route && { route, offers: [] };
    }
    const route = routeAlong(network, [...inward, ...onward.fetch.hops], cell);
    return { route, offers: [inward.length] };
  };
};
