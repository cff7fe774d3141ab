import { InputError, type InputLocation } from '../../core/errors.js';
import { outOfMemoryMessage } from '../../core/out-of-memory.js';

/** An error as plain data: a thread can throw only the built-in kinds to another. */
interface ErrorData {
  readonly message: string;
  readonly stack?: string;
  /** Present for an InputError. */
  readonly input?: { readonly problem: string; readonly place: InputLocation };
}

export type Outcome<Result> = { readonly result: Result } | { readonly error: ErrorData };

export async function outcomeOf<Result>(work: () => Promise<Result>): Promise<Outcome<Result>> {
  try {
    return { result: await work() };
  } catch (error) {
    return { error: errorDataOf(error) };
  }
}

export function errorDataOf(error: unknown): ErrorData {
  if (error instanceof InputError) {
    return { message: error.message, input: { problem: error.problem, place: error.place } };
  }
  const outOfMemory = outOfMemoryMessage(error);
  if (outOfMemory) return { message: outOfMemory };
  return error instanceof Error
    ? { message: error.message, stack: error.stack }
    : { message: String(error) };
}

/** Gives the result, or throws the error as it was. */
export function resultOf<Result>(outcome: Outcome<Result>): Result {
  if ('result' in outcome) return outcome.result;
  const { message, stack, input } = outcome.error;
  if (input) throw new InputError(input.problem, input.place);
  throw Object.assign(new Error(message), { stack });
}
