import type { Random } from '../core/random.js';
import type { Network } from '../model/network.js';

/** One user's way through the cells. Times are seconds since a local midnight. */
export interface Itinerary {
  readonly cell: number;
  /** When `cell` may next change; Infinity if never. */
  readonly nextTime: number;
  /** Goes on to `nextTime` and updates both fields. */
  advance(): void;
}

/** Starts a user's itinerary at `now`. A model may begin elsewhere than in the cell `home`. */
export type StartItinerary = (home: number, now: number) => Itinerary;

/** Called once per run. All randomness must come from `random`, so that runs repeat. */
export type MobilityModel = (
  network: Network,
  random: Random,
) => StartItinerary & { readonly jumps?: JumpChain };

/**
 * The same moves as a continuous-time Markov chain, from a model whose dwell times are exponential.
 * `JumpScheduler` then needs no itinerary for each user.
 */
export interface JumpChain {
  /** Per user and second. */
  readonly rate: number;
  next(cell: number, home: number): number;
}

export const standStill: MobilityModel = () => (home) => ({
  cell: home,
  nextTime: Infinity,
  advance() {},
});
