/* How a fault in users' code is told: with their own traceback, and none of ours. */
import { inspect } from 'node:util';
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

/** A value that users' code has returned, cut short. */
export function shown(value: unknown): string {
  if (value === null || value === undefined) return 'nothing';
  if (value instanceof Promise) return 'a promise (only `place` may be async)';
  return inspect(value, {
    depth: 1,
    maxArrayLength: 5,
    maxStringLength: 80,
    breakLength: Infinity,
  });
}

/** The items of a list, set, typed array or generator; undefined for anything else. */
export function itemsOf(value: unknown): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value as unknown[];
  const isIterable = typeof value === 'object' && value !== null && Symbol.iterator in value;
  return isIterable && !(value instanceof Map) ? [...(value as Iterable<unknown>)] : undefined;
}

export function isIndex(value: unknown, count: number): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) < count;
}
