/**
 * The simulated time, as `origin + now`. A double holds a Unix time only to 0.2 microseconds, so
 * transfers are timed by `now` alone, and the origin catches up whenever nothing is under way.
 */
export class Clock {
  now = 0;

  constructor(public origin: number) {}

  /** Seconds on the scenario's clock. */
  get time(): number {
    return this.origin + this.now;
  }

  set(time: number, isIdle: boolean): void {
    if (isIdle) this.origin = time;
    this.now = time - this.origin;
  }
}
