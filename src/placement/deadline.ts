import { setImmediate } from 'node:timers/promises';

const YIELD_INTERVAL_MS = 100;

/** A solver's only use of wall-clock time. Without a time limit it cannot change a result. */
export class Deadline {
  private lastYield = performance.now();
  private readonly end: number;

  /** @param timeLimit Wall-clock seconds. */
  constructor(timeLimit = Infinity) {
    this.end = this.lastYield + 1000 * timeLimit;
  }

  /** Yields to the event loop now and then, and tells whether there is time left. */
  async mayContinue(): Promise<boolean> {
    if (performance.now() - this.lastYield > YIELD_INTERVAL_MS) {
      await setImmediate();
      this.lastYield = performance.now();
    }
    return performance.now() < this.end;
  }
}
