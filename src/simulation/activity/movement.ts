import type { Streams } from '../../core/random.js';
import { MoveScheduler } from '../../mobility/move-scheduler.js';
import {
  standStill,
  type Track,
  type MobilityModel,
  type StartItinerary,
} from '../../mobility/itinerary.js';
import { JumpScheduler } from '../../mobility/jump-scheduler.js';
import type { UserLocations } from '../../mobility/user-locations.js';
import {
  ArrivalProcess,
  type ArrivalListener,
  type Population,
} from '../../workload/population.js';
import type { Experiment } from '../experiment.js';

/** A process that moves users. */
export interface Movement {
  nextTime(): number;
  advance(): void;
}

export const noMovement: Movement = { nextTime: () => Infinity, advance() {} };

/** The experiment's mobility model, with itineraries on the scenario's clock. */
export function itinerariesOf(experiment: Experiment, streams: Streams): ReturnType<MobilityModel> {
  const { mobility, network, zone, start } = experiment;
  const model = mobility && 'model' in mobility ? mobility.model : standStill;
  const startItinerary = model(network, streams('mobility'));
  const utcOffset = zone.offsetAt(start);
  if (utcOffset === 0 || startItinerary.jumps) return startItinerary;
  return (home, now): Track => {
    const local = startItinerary(home, now + utcOffset);
    return {
      get cell() {
        return local.cell;
      },
      get nextTime() {
        return local.nextTime - utcOffset;
      },
      advance: () => local.advance(),
      motionAt: (time) => local.motionAt?.(time + utcOffset),
    };
  };
}

/** A population whose users arrive, move by the experiment's model and leave. */
export function populationMovement(
  experiment: Experiment,
  population: Population,
  homes: Float64Array,
  streams: Streams,
  locations: UserLocations,
): Movement {
  const startItinerary = itinerariesOf(experiment, streams);
  const scheduler = startItinerary.jumps
    ? new JumpScheduler(startItinerary.jumps, locations, streams('jumps'))
    : itineraryScheduler(startItinerary, locations);
  const arrivals = new ArrivalProcess(
    population,
    homes,
    experiment.start,
    streams('users'),
    scheduler,
  );
  return {
    nextTime: () => Math.min(arrivals.nextTime(), scheduler.nextTime()),
    advance: () =>
      arrivals.nextTime() <= scheduler.nextTime() ? arrivals.advance() : scheduler.advance(),
  };
}

function itineraryScheduler(
  start: StartItinerary,
  locations: UserLocations,
): Movement & ArrivalListener {
  const scheduler = new MoveScheduler(locations);
  return {
    arrive: (user, home, now) => scheduler.follow(user, start(home, now)),
    depart: (user) => scheduler.remove(user),
    nextTime: () => scheduler.nextTime(),
    advance: () => scheduler.advance(),
  };
}
