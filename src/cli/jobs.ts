import { availableParallelism } from 'node:os';
import { InputError, quote } from '../core/errors.js';

const MAX_JOBS = 1024;

/** The number of threads that `--jobs` asks for: one per core if it is absent. */
export function jobsOf(text: string | undefined): number {
  if (text === undefined) return availableParallelism();
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_JOBS) return Number(text);
  throw new InputError(
    `${quote(text)} is not a number of threads. Give a whole number from 1 to ${MAX_JOBS}.`,
    { key: '--jobs' },
  );
}
