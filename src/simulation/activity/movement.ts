import type { Streams } from '../../core/random.js';
import { Crowd } from '../../mobility/crowd.js';
import {
  standStill,
  type Itinerary,
  type MobilityModel,
  type StartItinerary,
} from '../../mobility/itinerary.js';
import { JumpingCrowd } from '../../mobility/jumping-crowd.js';
import type { Whereabouts } from '../../mobility/whereabouts.js';
import { Turnover, type Doorway, type Population } from '../../workload/population.js';
import type { Experiment } from '../experiment.js';

/** A process that changes users' whereabouts. */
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
  return (home, now): Itinerary => {
    const local = startItinerary(home, now + utcOffset);
    return {
      get cell() {
        return local.cell;
      },
      get nextTime() {
        return local.nextTime - utcOffset;
      },
      advance: () => local.advance(),
    };
  };
}

/** A population whose users arrive, move by the experiment's model and leave. */
export function populationMovement(
  experiment: Experiment,
  population: Population,
  homes: Float64Array,
  streams: Streams,
  whereabouts: Whereabouts,
): Movement {
  const startItinerary = itinerariesOf(experiment, streams);
  const crowd = startItinerary.jumps
    ? new JumpingCrowd(startItinerary.jumps, whereabouts, streams('jumps'))
    : crowdOnItineraries(startItinerary, whereabouts);
  const turnover = new Turnover(population, homes, experiment.start, streams('users'), crowd);
  return {
    nextTime: () => Math.min(turnover.nextTime(), crowd.nextTime()),
    advance: () => (turnover.nextTime() <= crowd.nextTime() ? turnover.advance() : crowd.advance()),
  };
}

function crowdOnItineraries(start: StartItinerary, whereabouts: Whereabouts): Movement & Doorway {
  const crowd = new Crowd(whereabouts);
  return {
    arrive: (user, home, now) => crowd.follow(user, start(home, now)),
    depart: (user) => crowd.dismiss(user),
    nextTime: () => crowd.nextTime(),
    advance: () => crowd.advance(),
  };
}
