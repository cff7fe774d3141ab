import { range } from '../../core/arrays.js';
import type { PolicyResults, RunResults } from '../../study/run-results.js';
import { usesRadio } from '../radio.js';
import { delayFormat, MISSING, shareFormat, sizeText, table } from './table.js';

/** More hops than this share one column, and so many gateways and rings are shown. */
const MAX_COLUMNS = 6;

/** The tables that only a graph or radio has. */
export function networkTables(results: RunResults): string[] {
  const { policies, network } = results;
  return [
    ...(network.isStar ? [] : [hopTable(policies)]),
    ...(policies[0].gateways.length > 1 ? [gatewayTable(policies)] : []),
    ...(usesRadio(results) ? [radioTable(policies)] : []),
  ];
}

function hopTable(policies: readonly PolicyResults[]): string {
  const rows = Math.max(...policies.map(({ hitsByHops }) => hitsByHops.length));
  const columns = range(Math.min(rows, MAX_COLUMNS));
  const isRest = (hops: number): boolean => hops === MAX_COLUMNS - 1 && rows > MAX_COLUMNS;
  const shareAt = ({ hitsByHops }: PolicyResults, hops: number): number =>
    hitsByHops
      .slice(hops, isRest(hops) ? undefined : hops + 1)
      .reduce((share, { hitRate }) => share + (hitRate.mean ?? 0), 0);
  return table(
    [
      'policy',
      'mean hops',
      ...columns.map(
        (hops) => `${hops === 0 ? 'hits at hop' : 'hop'} ${hops}${isRest(hops) ? '+' : ''}`,
      ),
    ],
    policies.map((policy) => [
      policy.name,
      policy.meanHops.mean?.toFixed(2) ?? MISSING,
      ...columns.map((hops) => shareFormat.value(shareAt(policy, hops))),
    ]),
  );
}

function gatewayTable(policies: readonly PolicyResults[]): string {
  const { gateways } = policies[0];
  const load = (gateway: number): number =>
    Math.max(...policies.map((policy) => policy.gateways[gateway].utilisation.mean ?? 0));
  const busiest = range(gateways.length)
    .sort((a, b) => load(b) - load(a))
    .slice(0, MAX_COLUMNS / 2);
  return table(
    ['policy', ...busiest.map((gateway) => `gateway ${gateways[gateway].id}`)],
    policies.map(({ name, gateways }) => [
      name,
      ...busiest.map(
        (at) =>
          `${sizeText(gateways[at].bytes.mean)}, ${shareFormat.value(gateways[at].utilisation.mean)}`,
      ),
    ]),
  );
}

function radioTable(policies: readonly PolicyResults[]): string {
  const delay = delayFormat(policies.map(({ meanDelay }) => meanDelay.mean));
  // The outer rings have most of the users.
  const rings = range(policies[0].rings.length).slice(-MAX_COLUMNS);
  return table(
    [
      'policy',
      'hits at another node',
      ...rings.map((ring, at) => `${at === 0 ? 'delay in ' : ''}ring ${ring + 1}`),
    ],
    policies.map((policy) => [
      policy.name,
      shareFormat.estimate(policy.otherNodeHitRate),
      ...rings.map((ring) => delay.value(policy.rings[ring].meanDelay.mean)),
    ]),
  );
}
