import { setImmediate } from 'node:timers/promises';

const MILLISECONDS_PER_TURN = 100;

/** A solver's only contact with the clock. Without a time limit it cannot change a result. */
export class Pace {
  private lastTurn = performance.now();
  private readonly deadline: number;

  /** @param timeLimit Wall-clock seconds. */
  constructor(timeLimit = Infinity) {
    this.deadline = this.lastTurn + 1000 * timeLimit;
  }

  /** Gives the event loop a turn if one is due, and tells whether there is time left. */
  async mayContinue(): Promise<boolean> {
    if (performance.now() - this.lastTurn > MILLISECONDS_PER_TURN) {
      await setImmediate();
      this.lastTurn = performance.now();
    }
    return performance.now() < this.deadline;
  }
}
