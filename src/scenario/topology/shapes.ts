/* The two ways to join a draft to the origin: as the paper's star, or as it is through gateways. */
import { range } from '../../core/arrays.js';
import { quote } from '../../core/errors.js';
import { reachedFrom, type Adjacency } from '../../core/graph.js';
import { counted } from '../../core/units.js';
import type { Link } from '../../model/network.js';
import type { WireSettings } from '../schema/topology.js';
import type { Scope } from '../scope.js';
import type { Defaults } from './defaults.js';
import type { Draft } from './draft.js';
import { completeLinks } from './links.js';
import { chosenNodes, nodeFinder } from './node-choice.js';
import { centralNode, type Positions } from './positions.js';

/** All nodes are indexes into the draft's. */
export interface Shape {
  readonly links: readonly Link[];
  readonly gateways: readonly { node: number; wire: WireSettings }[];
  readonly baseStation?: number;
  /** The nodes that stay, ascending. */
  readonly kept: readonly number[];
  /** Whether a node that has none of its own gets the topology's `access`, and its `storage`. */
  isCell(node: number): boolean;
  isCache(node: number): boolean;
  /** What was chosen for the user, in a few words each. */
  readonly choices: readonly string[];
}

export function starOf(
  draft: Draft,
  positions: Positions,
  defaults: Defaults,
  outer: Scope,
): Shape {
  outer.warnOfUnused(['cells', 'caches'], 'without `gateways`');
  const baseStation = draft.baseStation ?? centralNode(draft, positions);
  const { id } = draft.nodes[baseStation];
  const links = completeLinks(draft, positions, baseStation, defaults);
  const invented = defaults.uses.get('uplink') ?? 0;
  if (draft.source === 'file' && draft.links.length > 0 && invented > 0) {
    outer.warnHere(
      `${counted(invented, 'link')} that the file does not have ${invented === 1 ? 'was' : 'were'} added, so that ` +
        `every node has one to the base station ${quote(id)}. To use the graph as it is, name its ` +
        `\`gateways\` and no \`baseStation\`, like gateways: [${quote(id)}] or gateways: central.`,
    );
  }
  const wire = defaults.take('backhaul', () =>
    draft.scope.error('Add `backhaul`, the bit rate from the origin to the base station.'),
  );
  return {
    links,
    gateways: [{ node: baseStation, wire }],
    baseStation,
    kept: range(draft.nodes.length),
    isCell: () => true,
    isCache: () => true,
    choices: draft.baseStation === undefined ? [`baseStation ${quote(id)} (the most central)`] : [],
  };
}

export function graphOf(
  draft: Draft,
  positions: Positions,
  defaults: Defaults,
  outer: Scope,
): Shape {
  const { nodes, settings, source } = draft;
  const at = (key: string): Scope => (outer.has(key) ? outer : draft.scope).in(key);
  if (settings.baseStation !== undefined)
    throw at('baseStation').error('A topology has either `gateways` or this. Remove one.');
  outer.warnOfUnused(['baseStationStorage'], 'without a base station');
  const links = completeLinks(draft, positions, draft.hub, defaults);
  const neighbours = nodes.map((): number[] => []);
  for (const { between } of links) {
    const [a, b] = between;
    neighbours[a].push(b);
    neighbours[b].push(a);
  }

  const gateways = gatewaysOf(draft, at('gateways'), neighbours, defaults);
  if (!defaults.isUsed('backhaul'))
    outer.warnOfUnused(['backhaul'], 'where gateways have their own');
  const kept = reachedFrom(
    neighbours,
    gateways.map(({ node }) => node),
  ).sort((a, b) => a - b);
  if (kept.length < nodes.length) {
    const first = kept.findIndex((node, index) => node !== index);
    const { id } = nodes[first < 0 ? kept.length : first];
    const cut = `No path joins ${counted(nodes.length - kept.length, 'node')} to a gateway, such as ${quote(id)}.`;
    if (source !== 'file') throw at('gateways').error(`${cut} Add links, or gateways.`);
    outer.warnHere(`${cut} The simulation goes on without.`);
  }
  const choiceOf = (key: 'cells' | 'caches', value: unknown): ((node: number) => boolean) => {
    const choice = settings[key];
    if (choice === undefined) return () => source !== 'inline' || value !== undefined;
    const chosen = new Set(
      chosenNodes(at(key), choice, nodes, neighbours, new Set(gateways.map(({ node }) => node))),
    );
    return (node) => chosen.has(node);
  };
  const ids = gateways.map(({ node }) => quote(nodes[node].id));
  return {
    links,
    gateways,
    kept,
    isCell: choiceOf('cells', settings.access),
    isCache: choiceOf('caches', settings.storage),
    choices:
      typeof settings.gateways === 'string' ? [`gateways ${ids.slice(0, 10).join(', ')}`] : [],
  };
}

function gatewaysOf(
  { nodes, settings: { gateways = [] } }: Draft,
  scope: Scope,
  neighbours: Adjacency,
  defaults: Defaults,
): Shape['gateways'] {
  let chosen: Shape['gateways'];
  if (typeof gateways === 'string' || Array.isArray(gateways)) {
    const wire = defaults.take('backhaul', () =>
      scope.error('Give each gateway its bit rate, like {r1: 10Gbps}, or add `backhaul` for all.'),
    );
    chosen = chosenNodes(scope, gateways, nodes, neighbours).map((node) => ({ node, wire }));
  } else {
    const find = nodeFinder(nodes);
    chosen = Object.entries(gateways).map(([id, wire]) => ({ node: find(scope.in(id), id), wire }));
  }
  if (chosen.length === 0) throw scope.error('Name at least one, like {r1: 10Gbps}.');
  return chosen.toSorted((a, b) => a.node - b.node);
}
