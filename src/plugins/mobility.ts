import type { Itinerary, MobilityModel as InnerModel } from '../mobility/itinerary.js';
import type { Network, Point } from '../model/network.js';
import { isIndex, shown } from './answers.js';
import { UserCodeError } from './failure.js';

/**
 * Called once per run; returns what starts each user's itinerary. All randomness must come from
 * `random`, which is uniform on [0, 1), so that every policy sees the same moves.
 */
export type MobilityModel = (
  cells: readonly {
    readonly id: string;
    readonly position?: Point;
    readonly linked: readonly number[];
    /** False for a router, which no user can enter. */
    readonly hasUsers: boolean;
  }[],
  random: () => number,
  options?: Record<string, unknown>,
) => (home: number, now: number) => Itinerary;

/** Runs a step of the user's model, and may reword what it throws. */
type Guard = <T>(step: () => T) => T;

export function innerModel(
  model: MobilityModel,
  options: Record<string, unknown> = {},
  guard: Guard = (step) => step(),
): InnerModel {
  return (network, random) => {
    const cells = network.nodes.map(({ id, position, access }, cell) => ({
      id,
      position: position && { ...position },
      linked: [...network.neighbours[cell]],
      hasUsers: access !== undefined,
    }));
    const start = guard(() => model(cells, () => random.next(), structuredClone(options)));
    if (typeof start !== 'function') {
      throw new UserCodeError(
        `A mobility model returned ${shown(start)}. It must return a function of (home, now).`,
      );
    }
    return (home, now) =>
      guard(() => new CheckedItinerary(start(home, now), network.nodes, now, guard));
  };
}

class CheckedItinerary implements Itinerary {
  cell = 0;

  constructor(
    private readonly own: Itinerary,
    private readonly nodes: Network['nodes'],
    public nextTime: number,
    private readonly guard: Guard,
  ) {
    this.read();
  }

  advance(): void {
    this.guard(() => {
      this.own.advance();
      this.read();
    });
  }

  private read(): void {
    const { cell, nextTime } = this.own ?? {};
    if (!isIndex(cell, this.nodes.length) || !(nextTime >= this.nextTime)) {
      throw new UserCodeError(
        `At ${this.nextTime} s a mobility model gave cell ${String(cell)} and next time ${nextTime}. ` +
          `\`cell\` must be an index below ${this.nodes.length}, and \`nextTime\` must not go back.`,
      );
    }
    if (!this.nodes[cell].access) {
      throw new UserCodeError(
        `At ${this.nextTime} s a mobility model sent a user to ${this.nodes[cell].id}, which is no ` +
          'cell. Choose among the nodes whose `hasUsers` is true.',
      );
    }
    this.cell = cell;
    this.nextTime = nextTime;
  }
}
