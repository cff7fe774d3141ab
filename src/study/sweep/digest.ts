import { createHash } from 'node:crypto';

/** The SHA-256 of the data as JSON, in hex. */
export function digestOf(data: unknown): string {
  return createHash('sha256').update(JSON.stringify(data)).digest('hex');
}
