import { availableParallelism } from 'node:os';
import { InputError, quote } from '../core/errors.js';

const MAX_JOBS = 1024;

/** Reads a flag's value, and names the flag in any InputError. */
export function ofFlag<T>(flag: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? error.within({ key: flag }) : error;
  }
}

/** @param things What is counted, in the plural. */
export function countOf(flag: string, text: string, things: string, max: number): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= max) return Number(text);
  throw new InputError(
    `${quote(text)} is not a number of ${things}. Give a whole number from 1 to ${max}.`,
    { key: flag },
  );
}

/** The number of threads that `--jobs` asks for: one per core if it is absent. */
export function jobsOf(text: string | undefined): number {
  return text === undefined ? availableParallelism() : countOf('--jobs', text, 'threads', MAX_JOBS);
}
