import type { Deadline } from '../deadline.js';

/** Counts work, in units of about one pass through an inner loop. Budgets are in the same units. */
export class WorkCounter {
  work = 0;

  constructor(readonly deadline: Deadline) {}
}
