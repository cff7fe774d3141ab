/* Words for the keys of a scenario, for axes and headings. */
import { inWords, type MeasureKind } from './measures.js';

const LABELS: Readonly<Record<string, string>> = {
  'topology.storage': 'Storage per node',
  'topology.nodes.*.storage': 'Storage per node',
  'topology.nodes': 'Number of nodes',
  'topology.generate': 'Topology',
  'topology.file': 'Topology',
  'topology.backhaul': 'Backhaul bandwidth',
  'topology.access': 'Access bandwidth',
  'topology.access.capacity': 'Cell capacity',
  'topology.link': 'Link bandwidth',
  'topology.uplink': 'Uplink bandwidth',
  'topology.spacing': 'Distance between nodes',
  'topology.range': 'Range of a node',
  'topology.nearest': 'Links to nearest nodes',
  'topology.radius': 'Greatest length of a link',
  'contents.count': 'Number of contents',
  'contents.size': 'Content size',
  'contents.size.min': 'Smallest content size',
  'contents.size.max': 'Largest content size',
  'contents.size.median': 'Median content size',
  'demand.zipf': 'Zipf exponent of the demand',
  'demand.similarity': 'Similarity of the cells’ demand',
  'requests.zipf': 'Zipf exponent',
  'requests.rate': 'Request rate',
  'requests.ratePerUser': 'Request rate per user',
  'requests.similarity': 'Similarity of the cells’ rankings',
  'requests.drift': 'Popularity drift',
  'requests.trace': 'Request trace',
  'users.count': 'Number of users',
  'users.arrivals': 'Arrival rate of users',
  'users.session': 'Session length',
  'mobility.model': 'Mobility model',
  'mobility.trace': 'Mobility trace',
  'mobility.dwell': 'Time in a cell',
  'mobility.speed': 'Speed of users',
  'mobility.handover': 'Handover',
  'mobility.handoverDelay': 'Handover delay',
  'epochs.every': 'Time between epochs',
  'epochs.at': 'Time of the first epoch',
  warmup: 'Warm-up',
  transfers: 'Transfer model',
};

/** What a bare number means, by the end of its path. */
const KINDS: readonly (readonly [RegExp, MeasureKind])[] = [
  [/(storage|size|size\.(min|max|median)|fillBudget|^optimum)$/i, 'size'],
  [/(backhaul|link|access|bandwidth|capacity)$/, 'bandwidth'],
  [
    /(latency|Delay|duration|warmup|window|every|^time|(dwell|session)(\.(min|max|median))?)$/,
    'time',
  ],
  [/(rate|ratePerUser|arrivals|drift)$/, 'frequency'],
  [/(spacing|range|radius|hysteresis|block|within)$/, 'distance'],
  [/speed(\.(min|max))?$/, 'speed'],
];

/** A key without words of its own is spelt out: `epochs.fillBudget` is `Fill budget`. */
export function keyLabel(path: string): string {
  const [, id] = /^topology\.nodes\.([^.]+)\.storage$/.exec(path) ?? [];
  if (Object.hasOwn(LABELS, path)) return LABELS[path];
  if (id !== undefined) return `Storage of node ${id}`;

  const [section, ...rest] = path.split('.');
  if (rest[0] === 'tiers' && rest.length > 2) {
    const [, tier, ...keys] = rest;
    const label = keyLabel(['topology', ...keys].join('.'));
    return tier === '*' ? label : `${label} in tier ${itemName(tier)}`;
  }
  if (section === 'policies' && rest.length > 1) {
    const [policy, ...keys] = rest;
    const label = inWords(keys.filter((key) => key !== 'options').join(' ') || 'options');
    if (policy === '*') return label;
    return `${label} of ${/^\d+$/.test(policy) ? 'policy ' : ''}${itemName(policy)}`;
  }
  const steps =
    rest.length > 0 && ['topology', 'epochs'].includes(section) ? rest : [section, ...rest];
  return inWords(steps.filter((step) => step !== '*').join(' '));
}

/** People count from 1. */
function itemName(step: string): string {
  return /^\d+$/.test(step) ? String(Number(step) + 1) : step;
}

export function keyKind(path: string): MeasureKind | undefined {
  // Only the user's code knows what its options mean: its `window` may well be a count.
  if (path.includes('.options.')) return undefined;
  return KINDS.find(([pattern]) => pattern.test(path))?.[1];
}
