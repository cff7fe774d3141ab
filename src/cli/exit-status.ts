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

/** A user's code that calls process.exit, or awaits for ever, must not pass for a success. */
export function failOnOtherExits(): void {
  process.on('exit', reportEarlyExit);
}

export function endCommand(): never {
  process.off('exit', reportEarlyExit);
  process.exit();
}

function reportEarlyExit(): void {
  tell(
    'error: The command ended early: code that it ran called process.exit, or never settled a promise.',
  );
  process.exitCode = FAILED;
}
