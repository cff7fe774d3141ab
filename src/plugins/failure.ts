/* How a fault in users' code is told: with their own traceback, and none of ours. */
import type { RunContext } from '../simulation/run-context.js';

/** The message is the whole story, so it also stands in for the stack. */
export class UserCodeError extends Error {
  override readonly name = 'UserCodeError';

  constructor(message: string) {
    super(message);
    this.stack = message;
  }
}

/** Gives a function that puts the part, the replication and the time before a `UserCodeError`. */
export function locating(
  title: string,
  { replication, clock }: Pick<RunContext, 'replication' | 'clock'>,
): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof UserCodeError)) throw error;
    const time = Number(clock.time.toFixed(6));
    throw new UserCodeError(
      `${title} failed in replication ${replication} at time ${time} s:\n${error.message}`,
    );
  };
}
