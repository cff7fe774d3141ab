import type { Pace } from '../pace.js';

/** Counts work, in units of about one pass through an inner loop. Budgets are in the same units. */
export class Meter {
  work = 0;

  constructor(readonly pace: Pace) {}
}
