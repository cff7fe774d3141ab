import type { Random } from '../core/random.js';
import type { Network } from '../model/network.js';
import type { Motion } from './motion.js';

/** One user's way through the cells. Times are seconds since a local midnight. */
export interface Itinerary {
  readonly cell: number;
  /** When `cell` may next change; Infinity if never. */
  readonly nextTime: number;
  /** Goes on to `nextTime` and updates both fields. */
  advance(): void;
}

/** An itinerary that may also know where its user is. */
export interface Track extends Itinerary {
  /** A time before its last step gives that step's. Past `nextTime`, the user stands still. */
  motionAt?(time: number): Motion | undefined;
}

/** Starts a user's itinerary at `now`. A model may begin elsewhere than in the cell `home`. */
export type StartItinerary = (home: number, now: number) => Track;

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
