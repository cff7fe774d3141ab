import { formatDistance } from '../core/units.js';
import { looksLikeDegrees } from '../formats/checks/traces.js';
import { isOnEarth } from '../formats/geo.js';
import type { ReadContext } from '../formats/options.js';
import type { MobilityFile } from '../formats/mobility/read.js';
import { boxAround } from '../mobility/area.js';
import type { Network, Point } from '../model/network.js';
import type { Scope } from './scope.js';

/** Positions count as outside beyond the network's own size, and at least this many metres. */
const MIN_MARGIN = 1000;
/** A trace of less than this share of the network's size hardly leaves a cell. */
const MIN_SPAN = 0.01;

/** Warns if a trace of positions and the network's nodes cannot be on the same map. */
export function warnOfOtherArea(
  scope: Scope,
  trace: MobilityFile,
  { nodes }: Network,
  project: ReadContext['project'],
): void {
  const placed = nodes.flatMap(({ position }) => position ?? []);
  const inMetres = trace.units === 'metres';
  if (!trace.bounds || placed.length === 0) return;
  const { west, south, east, north } = boxAround(placed);
  const size = Math.hypot(east - west, north - south);
  const margin = nodes.reduce(
    (most, { range = 0 }) => (range < Infinity ? Math.max(most, range) : most),
    Math.max(MIN_MARGIN, size),
  );
  const distanceOf = ({ x, y }: Point): number =>
    Math.hypot(Math.max(0, west - x, x - east), Math.max(0, south - y, y - north));

  // The reader has warned of these, with a better remedy than `fit`.
  if (trace.mayBeDegrees && looksLikeDegrees(trace.bounds)) return;
  const [low, high] = trace.bounds;
  const fitsAsDegrees =
    project &&
    trace.mayBeDegrees &&
    [low, high].every(({ x, y }) => isOnEarth(y, x) && distanceOf(project(y, x)) <= margin);
  if (fitsAsDegrees) {
    return scope.warnHere(
      "The trace's x and y are read as metres, but as degrees they lie on the network. If they are, name them as `longitude` and `latitude` in `columns`.",
    );
  }

  let [inside, outside, nearest] = [0, 0, Infinity];
  for (const record = trace.open(); record.next();) {
    if (record.leaves) continue;
    const distance = distanceOf(record);
    if (distance <= margin) inside++;
    else [outside, nearest] = [outside + 1, Math.min(nearest, distance)];
  }
  const span = Math.hypot(high.x - low.x, high.y - low.y);
  const remedy = 'To stretch the trace over the network, set `fit: true`.';
  if (outside > inside) {
    const check = inMetres
      ? 'The two may count from different origins.'
      : 'Check that latitude and longitude are not swapped in `columns`.';
    scope.warnHere(
      `${inside > 0 ? 'Most' : 'All'} positions lie at least ${formatDistance(nearest)} from every node, so users hardly change cells. ${check} ${remedy}`,
    );
  } else if (inMetres && span > 0 && span < MIN_SPAN * size) {
    scope.warnHere(
      `The trace spans ${formatDistance(span)} and the network ${formatDistance(size)}, so users hardly change cells. ${remedy}`,
    );
  }
}
