import { InputError } from '../core/errors.js';
import { outOfMemoryMessage } from '../core/out-of-memory.js';
import { tell } from './terminal.js';

export const FAILED = 1;
export const BAD_INPUT = 2;

/** Prints the error that ends a command, and gives the exit status. Only a bug gets a stack trace. */
export function reportError(error: unknown): number {
  if (error instanceof InputError) {
    tell(`error: ${error.message}`);
    return BAD_INPUT;
  }
  const details = error instanceof Error ? (error.stack ?? error.message) : String(error);
  tell(`error: ${outOfMemoryMessage(error) ?? details}`);
  return FAILED;
}
