import { quote } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import { ORIGIN_ID, type Wire } from '../../model/network.js';
import { SCENARIO_LIMITS } from '../limits.js';
import type { WireSettings } from '../schema/topology.js';
import type { Scope } from '../scope.js';
import type { UnsizedNode, UnsizedTopology } from '../storage.js';
import { accessOf } from './access.js';
import { Defaults } from './defaults.js';
import type { Draft } from './draft.js';
import { graphOf, starOf, type Shape } from './shapes.js';
import type { Positions } from './positions.js';

/** Fills a draft's gaps and checks it. @param outer Where the scenario's own topology keys are. */
export function completeTopology(
  draft: Draft,
  positions: Positions,
  outer: Scope,
): UnsizedTopology {
  if (draft.nodes.length > SCENARIO_LIMITS.nodes) {
    throw outer.error(
      `It has ${counted(draft.nodes.length, 'node')}; the limit is ${SCENARIO_LIMITS.nodes}. Cut it down with \`box\`.`,
    );
  }
  const defaults = new Defaults(draft);
  const shapeOf = draft.settings.gateways === undefined ? starOf : graphOf;
  const shape = shapeOf(draft, positions, defaults, outer);
  const { baseStation, kept } = shape;
  const nodes = kept.map((node) => completeNode(draft, node, positions, shape, defaults));
  const unused = ['storage', 'access', 'link', 'uplink'] as const;
  if (nodes.length > 2) {
    outer.warnOfUnused(
      unused.filter((key) => !defaults.isUsed(key)),
      'because no node or link lacks it',
    );
  }
  const filled = [...shape.choices, ...defaults.summary()];
  if (draft.source === 'file' && filled.length > 0)
    outer.warnHere(`Filled in what the file lacks: ${filled.join('; ')}.`);
  if (!nodes.some(({ access }) => access))
    throw draft.scope.error('No node has users. Give at least one `access`, like access: 50Mbps.');

  const indexOf = new Map(kept.map((node, index) => [node, index]));
  const renumbered = (node: number): number => indexOf.get(node) as number;
  const links = shape.links
    .filter(({ between }) => indexOf.has(between[0]))
    .map(({ between: [a, b], ...wire }) => ({
      between: [renumbered(a), renumbered(b)] as const,
      ...wire,
    }));
  const gateways = shape.gateways.map(({ node, wire }) => ({
    node: renumbered(node),
    ...wireOf(wire),
  }));
  return { nodes, links, gateways, baseStation };
}

function wireOf({ bandwidth, latency = 0 }: WireSettings): Wire {
  return { bandwidth, latency };
}

function completeNode(
  { nodes, settings, scope }: Draft,
  index: number,
  positions: Positions,
  shape: Shape,
  defaults: Defaults,
): UnsizedNode {
  const node = nodes[index];
  const { id } = node;
  if (id === ORIGIN_ID) {
    throw scope
      .in('nodes', index, 'id')
      .error('The id "origin" is reserved for the content server. Rename the node.');
  }
  const lacking = (key: string) => () =>
    scope
      .in('nodes', index)
      .error(`Node ${quote(id)} has no \`${key}\`. Add it here, or to the topology for all nodes.`);
  const storage =
    (index === shape.baseStation ? settings.baseStationStorage : undefined) ?? node.storage;
  const given =
    node.access ?? (shape.isCell(index) ? defaults.take('access', lacking('access')) : undefined);
  const access = given && scope.in('access').attempt(() => accessOf(given));
  return {
    id,
    storage: storage ?? (shape.isCache(index) ? defaults.take('storage', lacking('storage')) : 0),
    access,
    position: positions.points[index],
    range: access?.rings?.at(-1)?.within ?? node.range ?? settings.range,
  };
}
