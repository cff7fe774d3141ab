/* Where users' JavaScript prints to. */
import { writeUnlessClosed } from '../formats/output.js';

const STDERR = 2;

/** What is printed while `withHeldOutput` is at work. */
let heldBack: string[] | undefined;

/**
 * For jocad's own threads. Node passes a thread's output on only when its event loop turns, and
 * drops it if the thread ends first, which loses just the lines before a failure.
 */
export function printToStandardError(): void {
  const write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    const text = typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString();
    if (heldBack) heldBack.push(text);
    else writeUnlessClosed(STDERR, text);
    const done = rest.at(-1);
    if (typeof done === 'function') process.nextTick(done);
    return true;
  };
  process.stdout.write = process.stderr.write = write;
}

/** On those threads, shows what `work` prints only if it fails. */
export async function withHeldOutput<T>(work: () => Promise<T>): Promise<T> {
  const texts = (heldBack = []);
  try {
    return await work();
  } catch (error) {
    if (texts.length > 0) writeUnlessClosed(STDERR, texts.join(''));
    throw error;
  } finally {
    heldBack = undefined;
  }
}
