import { quote } from '../../core/errors.js';
import { counted, formatBandwidth, formatSize } from '../../core/units.js';
import { distance } from '../../mobility/coverage.js';
import { ORIGIN_ID, type Link, type Wire } from '../../model/network.js';
import { SCENARIO_LIMITS } from '../limits.js';
import type { Scope } from '../scope.js';
import type { UnsizedNode, UnsizedTopology } from '../storage.js';
import type { Draft, DraftLink } from './draft.js';
import { centralNode, pairsByDistance, type Positions } from './positions.js';

/** The paper's bit rates, and a storage, for what a generator or a foreign file lacks. */
const FALLBACKS = {
  storage: 1e9,
  access: { bandwidth: 10e6 },
  link: { bandwidth: 45e6 },
  uplink: { bandwidth: 10e6 },
  backhaul: { bandwidth: 60e6 },
};
type DefaultKey = keyof typeof FALLBACKS;

/** Hands out the topology's defaults, and remembers how often each was needed. */
class Defaults {
  readonly uses = new Map<DefaultKey, number>();

  constructor(private readonly draft: Draft) {}

  /** @param lacking The error, where an inline topology has no such default. */
  take<Key extends DefaultKey>(
    key: Key,
    lacking: () => Error,
  ): NonNullable<Draft['settings'][Key]> {
    const given = this.draft.settings[key];
    if (given === undefined && this.draft.source === 'inline') throw lacking();
    this.uses.set(key, (this.uses.get(key) ?? 0) + 1);
    return given ?? FALLBACKS[key];
  }

  summary(): string[] {
    return [...this.uses].map(([key, count]) => {
      const value = this.draft.settings[key] ?? FALLBACKS[key];
      const written = typeof value === 'object' ? formatBandwidth(value.bandwidth) : value;
      const figure = typeof written === 'number' ? formatSize(written) : written;
      const where =
        key === 'backhaul' ? '' : ` for ${counted(count, key === 'link' ? 'link' : 'node')}`;
      return `${key} ${figure}${where}${this.draft.settings[key] === undefined ? ' (a built-in default)' : ''}`;
    });
  }
}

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
  const baseStation = draft.baseStation ?? centralNode(draft, positions);
  const nodes = completeNodes(draft, positions, baseStation, defaults);
  const links = completeLinks(draft, positions, baseStation, defaults);
  const backhaul = wireOf(
    defaults.take('backhaul', () =>
      draft.scope.error('Add `backhaul`, the bit rate from the origin to the base station.'),
    ),
  );
  const unused = ['storage', 'access', 'link', 'uplink'] as const;
  if (nodes.length > 2)
    outer.warnOfUnused(
      unused.filter((key) => !defaults.uses.has(key)),
      'because no node or link lacks it',
    );
  if (draft.source === 'file') {
    const chosen =
      draft.baseStation === undefined
        ? [`baseStation ${quote(nodes[baseStation].id)} (the most central)`]
        : [];
    outer.warnHere(
      `Filled in what the file lacks: ${[...chosen, ...defaults.summary()].join('; ')}.`,
    );
  }
  return { nodes, links, baseStation, gateways: [{ node: baseStation, ...backhaul }] };
}

function wireOf({ bandwidth, latency = 0 }: { bandwidth: number; latency?: number }): Wire {
  return { bandwidth, latency };
}

function completeNodes(
  draft: Draft,
  positions: Positions,
  baseStation: number,
  defaults: Defaults,
): UnsizedNode[] {
  const { settings, scope } = draft;
  return draft.nodes.map((node, index) => {
    const { id } = node;
    if (id === ORIGIN_ID) {
      throw scope
        .in('nodes', index, 'id')
        .error('The id "origin" is reserved for the content server. Rename the node.');
    }
    const lacking = (key: string) => () =>
      scope
        .in('nodes', index)
        .error(
          `Node ${quote(id)} has no \`${key}\`. Add it here, or to the topology for all nodes.`,
        );
    const ownStorage =
      (index === baseStation ? settings.baseStationStorage : undefined) ?? node.storage;
    const access: { bandwidth: number; capacity?: number } =
      node.access ?? defaults.take('access', lacking('access'));
    return {
      id,
      storage: ownStorage ?? defaults.take('storage', lacking('storage')),
      access: { ...wireOf(access), capacity: access.capacity ?? Infinity },
      position: positions.points[index],
      range: node.range ?? settings.range,
    };
  });
}

function completeLinks(
  draft: Draft,
  positions: Positions,
  baseStation: number,
  defaults: Defaults,
): Link[] {
  const { nodes, settings, scope } = draft;
  const links = new Map<number, Link>();
  const keyOf = ([a, b]: Link['between']): number => Math.min(a, b) * nodes.length + Math.max(a, b);
  const add = (link: DraftLink, key: 'link' | 'uplink', lacking: () => Error): void => {
    const [from, to] = link.between.map((node) => positions.points[node]);
    const metres = link.metres ?? (from && to ? distance(from, to) : 0);
    const defaultLatency =
      (settings[key]?.latency ?? 0) + ((settings.latencyPerKm ?? 0) * metres) / 1000;
    const bandwidth = link.bandwidth ?? defaults.take(key, lacking).bandwidth;
    links.set(keyOf(link.between), {
      between: link.between,
      bandwidth,
      latency: link.latency ?? defaultLatency,
    });
    if (links.size > SCENARIO_LIMITS.links) {
      throw scope.error(
        `It has over ${SCENARIO_LIMITS.links} links. Lower \`radius\` or \`nearest\`.`,
      );
    }
  };

  draft.links.forEach((link, index) => {
    const error = (problem: string): Error => scope.in('links', index).error(problem);
    if (link.between[0] === link.between[1]) throw error('A link must join two different nodes.');
    if (links.has(keyOf(link.between))) {
      throw error('These nodes are linked twice. Keep one link; it carries both directions.');
    }
    add(link, 'link', () =>
      error('The link has no `bandwidth`. Add it here, or `link` to the topology.'),
    );
  });
  if (settings.nearest !== undefined || settings.radius !== undefined) {
    if (!positions.points.some(Boolean))
      throw scope.error('`nearest` and `radius` need nodes with positions.');
    for (const between of pairsByDistance(positions, settings.nearest, settings.radius)) {
      if (links.has(keyOf(between))) continue;
      add({ between }, 'link', () =>
        scope.error('Add `link`, the bit rate of links between near nodes.'),
      );
    }
  }
  nodes.forEach(({ id }, node) => {
    if (node === baseStation || links.has(keyOf([node, baseStation]))) return;
    const problem = `Node ${quote(id)} has no link to the base station. Add one to \`links\`, or \`uplink\` to the topology.`;
    add({ between: [node, baseStation] }, 'uplink', () => scope.in('nodes', node).error(problem));
  });
  return [...links.values()];
}
