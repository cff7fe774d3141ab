import { NONE } from '../../core/ids.js';
import type { Random } from '../../core/random.js';
import { TraceMovement } from '../../mobility/trace-movement.js';
import { UserLocations } from '../../mobility/user-locations.js';
import type { Network } from '../../model/network.js';
import type { Mobility } from './activity.js';

const SAMPLES_PER_CELL = 200;
const MIN_SAMPLES = 20_000;

/**
 * Per cell, how many users begin there, where the mobility decides that itself: counted in a trace,
 * or in a sample of a model's starts.
 */
export function firstCells(network: Network, mobility: Mobility, random: Random): Float64Array {
  const counts = new Float64Array(network.nodes.length);
  if ('model' in mobility) {
    const start = mobility.model(network, random);
    const samples = Math.max(MIN_SAMPLES, SAMPLES_PER_CELL * counts.length);
    for (let sample = 0; sample < samples; sample++)
      counts[start(network.hub ?? network.cells[0], 0).cell]++;
    return counts;
  }
  const locations = new UserLocations(() => {});
  const movement = new TraceMovement(mobility, network, locations);
  for (let user = 0; user < mobility.trace.users.count; user++) {
    while (locations.homeOf(user) === NONE && movement.nextTime() < Infinity) movement.advance();
    if (locations.homeOf(user) !== NONE) counts[locations.homeOf(user)]++;
  }
  return counts;
}
