import { quote } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import type { Link } from '../../model/network.js';
import { SCENARIO_LIMITS } from '../limits.js';
import type { Defaults } from './defaults.js';
import type { Draft, DraftLink } from './draft.js';
import { metresBetween, pairsByDistance, type Positions } from './positions.js';

/** The draft's links and those by distance. @param hub Is also linked to every node that lacks that. */
export function completeLinks(
  draft: Draft,
  positions: Positions,
  hub: number | undefined,
  defaults: Defaults,
): Link[] {
  const { nodes, settings, scope } = draft;
  const links = new Map<number, Link>();
  const keyOf = ([a, b]: Link['between']): number => Math.min(a, b) * nodes.length + Math.max(a, b);
  const unmeasured: DraftLink[] = [];
  const add = (link: DraftLink, key: 'link' | 'uplink', lacking: () => Error): void => {
    const metres = link.metres ?? metresBetween(draft, positions, link.between);
    if (metres === undefined && link.latency === undefined && key === 'link') unmeasured.push(link);
    const propagation = ((settings.latencyPerKm ?? 0) * (metres ?? 0)) / 1000;
    const bandwidth = link.bandwidth ?? defaults.take(key, lacking).bandwidth;
    links.set(keyOf(link.between), {
      between: link.between,
      bandwidth,
      latency: link.latency ?? defaults.takeLatency(key) + propagation,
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
    if (hub === undefined || node === hub || links.has(keyOf([node, hub]))) return;
    const problem = `Node ${quote(id)} has no link to the base station. Add one to \`links\`, or \`uplink\` to the topology.`;
    add({ between: [node, hub] }, 'uplink', () => scope.in('nodes', node).error(problem));
  });
  if (settings.latencyPerKm && unmeasured.length > 0) {
    const [from, to] = unmeasured[0].between.map((node) => quote(nodes[node].id));
    scope.warnHere(
      `\`latencyPerKm\` adds nothing to ${counted(unmeasured.length, 'link')} without a length or ` +
        `positions at both ends, such as that from ${from} to ${to}.`,
    );
  }
  return [...links.values()];
}
