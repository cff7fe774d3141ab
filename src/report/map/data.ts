import { max, sort, sum } from 'd3-array';
import { range } from '../../core/arrays.js';
import { formatSize } from '../../core/units.js';
import type { Frame } from '../../simulation/metrics/frames.js';
import type { NetworkOutline } from '../../study/result-schema.js';
import type { StoredRun } from '../../study/run-results.js';
import { TimeFormat } from '../time-format.js';
import { printable } from '../markup.js';
import { layoutOf, type MapLayout } from './layout.js';

/** What the page's script needs, in few bytes. Shares are whole per cent. */
export interface MapData extends MapLayout {
  readonly ids: readonly string[];
  readonly storage: readonly string[];
  /** The first is the base station, if this is a star. */
  readonly gateways: readonly number[];
  readonly isStar: boolean;
  /** Metres: of each ring, or else of the range. */
  readonly radii: readonly (readonly number[])[];
  /** Pairs of nodes. */
  readonly links: readonly (readonly [number, number])[];
  readonly contents: readonly string[];
  readonly times: readonly string[];
  /** In any cell at any time. */
  readonly maxUsers: number;
  /** By policy, then by time. */
  readonly frames: readonly (readonly MapFrame[])[];
}

/** Lists are by node, unless they say otherwise. */
export interface MapFrame {
  readonly users: readonly number[];
  /** By gateway. */
  readonly backhaul: readonly (number | null)[];
  /** Of each cell's radio; null where it is unlimited. */
  readonly access: readonly (number | null)[];
  /** By link: from its first node to its second, and back. */
  readonly forward: readonly number[];
  readonly backward: readonly number[];
  readonly storageUsed: readonly number[];
  readonly held: readonly number[];
  /** Indices into `contents`. */
  readonly top: readonly (readonly number[])[];
}

/** A browser redraws so many lines without a pause; beyond that only the busiest are kept. */
export const MAX_LINKS = 5000;

/** @param frames By policy. */
export function mapData(results: StoredRun, frames: readonly (readonly Frame[])[]): MapData {
  const { network } = results;
  const { nodes, channels, isStar } = network;
  const gateways = channels.filter(({ kind }) => kind === 'backhaul').map(({ to }) => to);
  const radios = nodes.map((): number[] => []);
  channels.forEach(({ kind, to }, channel) => kind === 'access' && radios[to].push(channel));
  const timeFormat = new TimeFormat(results);
  const links = busiestLinks(network, frames.flat());
  const contents = [...new Set(frames.flat().flatMap(({ topContents }) => topContents.flat()))];
  const contentIndex = new Map(contents.map((id, index) => [id, index]));
  const percent = (share: number | null): number | null => share && Math.round(100 * share);
  const compact = ({
    users,
    utilisation,
    heldBytes,
    heldContents,
    topContents,
  }: Frame): MapFrame => ({
    users,
    backhaul: gateways.map((_, channel) => percent(utilisation[channel])),
    access: radios.map((own) =>
      // Rings take turns on the air, so their shares add up.
      own.some((channel) => utilisation[channel] !== null)
        ? percent(sum(own, (channel) => utilisation[channel]))
        : null,
    ),
    forward: links.map((channel) => percent(utilisation[channel]) ?? 0),
    backward: links.map((channel) => percent(utilisation[channel + 1]) ?? 0),
    storageUsed: nodes.map(
      ({ storage }, node) => percent(storage && heldBytes[node] / storage) ?? 0,
    ),
    held: heldContents,
    top: topContents.map((ids) => ids.flatMap((id) => contentIndex.get(id) ?? [])),
  });
  return {
    ...layoutOf(network),
    ids: nodes.map(({ id }) => printable(id)),
    storage: nodes.map(({ storage }) => formatSize(storage)),
    gateways,
    isStar,
    radii: nodes.map(({ position, radii = [] }) => (position ? radii : [])),
    links: links.map((channel) => [channels[channel].from, channels[channel].to]),
    contents: contents.map(printable),
    // The last frame waits for the last request, which ends at another time under each policy.
    times: frames[0].map(({ time }) => timeFormat.format(Math.min(time, results.end))),
    maxUsers: max(frames.flat(), ({ users }) => max(users)) ?? 0,
    frames: frames.map((own) => own.map(compact)),
  };
}

/** The channels of the links' first directions. The other direction is the next channel. */
function busiestLinks({ channels }: NetworkOutline, frames: readonly Frame[]): number[] {
  const links = range(channels.length)
    .filter((channel) => channels[channel].kind === 'link')
    .filter((_, index) => index % 2 === 0);
  if (links.length <= MAX_LINKS) return links;
  const peakOf = (channel: number): number =>
    max(frames, ({ utilisation }) => max(utilisation.slice(channel, channel + 2), Number)) ?? 0;
  return sort(links, (channel) => -peakOf(channel)).slice(0, MAX_LINKS);
}
