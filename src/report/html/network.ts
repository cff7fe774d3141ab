/* The sections that only a graph or radio has. */
import { max } from 'd3-array';
import { range } from '../../core/arrays.js';
import type { StoredRun } from '../../study/run-results.js';
import type { PolicyStyles } from '../charts/styles.js';
import { measures } from '../measures.js';
import { usesRadio } from '../radio.js';
import { note } from './blocks.js';
import type { Section } from './page.js';
import { columnPerPolicy, policyColumn } from './policies.js';
import { numberColumn, table, textColumn } from './table.js';

export function networkSections(results: StoredRun, styles: PolicyStyles): Section[] {
  return [
    ...(results.network.isStar ? [] : [pathSection(results, styles)]),
    ...(usesRadio(results) ? [radioSection(results, styles)] : []),
  ];
}

function pathSection({ policies }: StoredRun, styles: PolicyStyles): Section {
  const hops = range(max(policies, ({ hitsByHops }) => hitsByHops.length) ?? 0);
  const gateways = range(policies[0].gateways.length);
  return {
    title: 'Paths',
    blocks: [
      note(
        "Hops are the links from the source to the user's node. A miss crosses the backhaul too.",
      ),
      table(policies, [
        policyColumn(styles),
        numberColumn(measures.meanHops, ({ meanHops }) => meanHops),
        ...hops.map((count) =>
          numberColumn(
            { label: `Hits at ${count === 1 ? '1 hop' : `${count} hops`}`, kind: 'share' },
            ({ hitsByHops }: StoredRun['policies'][number]) => hitsByHops.at(count)?.hitRate ?? 0,
          ),
        ),
      ]),
      note("Mean utilisation of each gateway's backhaul, by requests and fills."),
      table(gateways, [
        textColumn('Gateway', (gateway) => policies[0].gateways[gateway].id),
        ...columnPerPolicy(
          policies,
          gateways,
          styles,
          'share',
          (policy, at) => policy.gateways.at(at)?.utilisation,
        ),
      ]),
    ],
  };
}

function radioSection({ policies, network }: StoredRun, styles: PolicyStyles): Section {
  const rings = range(policies[0].rings.length);
  const radiusText = (ring: number): string => {
    const radii = new Set(network.nodes.flatMap(({ radii }) => radii?.at(ring) ?? []));
    return radii.size === 1 ? `, within ${Number([...radii][0].toPrecision(3))} m` : '';
  };
  return {
    title: 'Radio',
    blocks: [
      table(policies, [
        policyColumn(styles),
        textColumn('Association', ({ association }) => association),
        numberColumn(measures.localHitRate, ({ localHitRate }) => localHitRate),
        numberColumn(measures.otherNodeHitRate, ({ otherNodeHitRate }) => otherNodeHitRate),
      ]),
      rings.length > 0 &&
        note('Mean delay by the ring of the serving node in which a request began.'),
      rings.length > 0 &&
        table(rings, [
          textColumn('Ring', (ring) => `${ring + 1}${radiusText(ring)}`),
          ...columnPerPolicy(
            policies,
            rings,
            styles,
            'delay',
            (policy, at) => policy.rings.at(at)?.meanDelay,
          ),
        ]),
    ],
  };
}
