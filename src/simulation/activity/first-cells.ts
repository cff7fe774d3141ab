import { NONE } from '../../core/ids.js';
import type { Random } from '../../core/random.js';
import type { Track } from '../../mobility/itinerary.js';
import { TraceMovement } from '../../mobility/trace-movement.js';
import { UserLocations } from '../../mobility/user-locations.js';
import type { Network, Point } from '../../model/network.js';
import type { Mobility } from './activity.js';

const SAMPLES_PER_CELL = 200;
const MIN_SAMPLES = 20_000;

/**
 * Visits where users begin, if the mobility decides that itself: each user of a trace, or a sample of
 * a model's starts.
 */
export function forEachStart(
  network: Network,
  mobility: Mobility,
  random: Random,
  visit: (cell: number, point: Point | undefined) => void,
  minSamples = MIN_SAMPLES,
): void {
  if ('model' in mobility) {
    const start = mobility.model(network, random);
    const samples = Math.max(minSamples, SAMPLES_PER_CELL * network.cells.length);
    for (let sample = 0; sample < samples; sample++) {
      const track = start(network.hub ?? network.cells[0], 0);
      visit(track.cell, track.motionAt?.(0));
    }
    return;
  }
  let track: Track | undefined;
  const isSeen = new Uint8Array(mobility.trace.users.count);
  let unseen = isSeen.length;
  const onMove = (user: number, _from: number, to: number): void => {
    if (to === NONE || isSeen[user]) return;
    visit(to, track?.motionAt?.(-Infinity));
    isSeen[user] = 1;
    unseen--;
  };
  const locations = new UserLocations(onMove, false, { onTrack: (_, latest) => (track = latest) });
  const movement = new TraceMovement(mobility, network, locations);
  while (unseen > 0 && movement.nextTime() < Infinity) movement.advance();
}

/** Per cell, how many of those starts lie in it. */
export function firstCells(network: Network, mobility: Mobility, random: Random): Float64Array {
  const counts = new Float64Array(network.nodes.length);
  forEachStart(network, mobility, random, (cell) => counts[cell]++);
  return counts;
}
