/* Which nodes on a route are offered the content. */
import { range } from '../core/arrays.js';
import type { Random } from '../core/random.js';
import type { Network } from '../model/network.js';
import { nodeAfter, type Route } from '../model/routes.js';
import type { CopyRule } from './strategy.js';

type CopyRuleFactory = (network: Network, random: Random) => CopyRule;

const NO_OFFERS: readonly number[] = [];

/** For placement policies, whose nodes keep nothing that passes. */
export const noCopies: CopyRule = () => NO_OFFERS;

/** For a rule that goes by the number of links alone, so that a request allocates no list. */
function byLength(offersOf: (links: number) => number[]): CopyRule {
  const known: number[][] = [];
  return ({ fetch }) => (known[fetch.hops.length] ??= offersOf(fetch.hops.length));
}

/** The hops after which a route reaches a node of which `isWanted` holds. */
function hopsTo(network: Network, isWanted: (node: number) => boolean): (route: Route) => number[] {
  const wanted = Uint8Array.from(network.nodes, (_, node) => +isWanted(node));
  return (route) => {
    const offers: number[] = [];
    for (let hops = 1; hops <= route.fetch.hops.length; hops++)
      if (wanted[nodeAfter(network, route, hops)]) offers.push(hops);
    return offers;
  };
}

const hopsToCaches = (network: Network): ((route: Route) => number[]) =>
  hopsTo(network, (node) => network.nodes[node].storage > 0);

/** A cell without storage keeps nothing, but being offered the content lets it share a fetch. */
const everywhere: CopyRuleFactory = (network) =>
  network.nodes.some((_, node) => network.onlyForwards(node))
    ? hopsTo(network, (node) => !network.onlyForwards(node))
    : byLength((links) => range(links).map((hop) => hop + 1));

/** Leave a copy down (Laoutaris, Che and Stavrakakis, Performance Evaluation 63(7), 2006). */
const down: CopyRuleFactory = (network) => {
  const caches = hopsToCaches(network);
  return (route) => caches(route).slice(0, 1);
};

/** ProbCache's target time window, in seconds. */
const TIME_WINDOW = 10;

/**
 * ProbCache (Psaras, Chai and Pavlou, "Probabilistic in-network caching for information-centric
 * networks", ICN 2012), counted as Icarus does. The x-th of a route's c caches is offered the content
 * with a chance of (x / c)^c, times the storage from the node before it on, over ten times its own.
 */
const probcache: CopyRuleFactory = (network, random) => (route) => {
  const nodes = [
    route.source,
    ...range(route.fetch.hops.length).map((hop) => nodeAfter(network, route, hop + 1)),
  ];
  const storages = nodes.map((node) => network.nodes[node]?.storage ?? 0);
  const caches = storages.filter(Boolean).length;
  let ahead = storages.reduce((total, storage) => total + storage);
  let passed = 0;
  const offers: number[] = [];
  for (let hops = 1; hops < nodes.length; ahead -= storages[hops++ - 1]) {
    if (storages[hops] === 0) continue;
    const chance = (ahead / (TIME_WINDOW * storages[hops])) * (++passed / caches) ** caches;
    if (random.next() < chance) offers.push(hops);
  }
  return offers;
};

/** By their names in a policy's `copies`. */
export const copyRules = {
  everywhere,
  down,
  edge: () => byLength((links) => (links > 0 ? [links] : [])),
  probcache,
} satisfies Record<string, CopyRuleFactory>;

/** A rule's name, or the chance for each node with storage. */
export type Copies = keyof typeof copyRules | number;

export function copyRuleOf(copies: Copies, network: Network, random: Random): CopyRule {
  if (typeof copies === 'string') return copyRules[copies](network, random);
  const caches = hopsToCaches(network);
  return (route) => caches(route).filter(() => random.next() < copies);
}
