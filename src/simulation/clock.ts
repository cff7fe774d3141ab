/**
 * The simulated time, as `base + now`. A double holds a Unix time only to 0.2 microseconds, so
 * transfers are timed by `now` alone, and the base catches up whenever nothing is under way.
 */
export class Clock {
  /** Seconds since `base`. */
  now = 0;

  constructor(public base: number) {}

  /** Seconds on the scenario's clock. */
  get time(): number {
    return this.base + this.now;
  }

  set(time: number, isIdle: boolean): void {
    if (isIdle) this.base = time;
    this.now = time - this.base;
  }
}
