import { InputError, type Warn } from '../../core/errors.js';
import { formatSize } from '../../core/units.js';
import { LIMITS } from '../limits.js';
import { withInput, type Input } from './input.js';

/** The whole text of a file, whatever its encoding or packing, with \n for every line end. */
export function readText(file: string, warn: Warn = () => undefined): Promise<string> {
  return withInput(file, {}, { warn }, wholeText);
}

export async function wholeText(input: Input): Promise<string> {
  return (await wholeBytes(input)).toString().replace(/\r\n?/g, '\n');
}

export async function wholeBytes({ chunks }: Input): Promise<Buffer> {
  const parts: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    parts.push(Buffer.from(chunk));
    length += chunk.length;
    if (length > LIMITS.documentBytes) {
      throw new InputError(
        `The file holds more than ${formatSize(LIMITS.documentBytes)}, the limit for one that is read whole. Put long lists in CSV files.`,
      );
    }
  }
  return Buffer.concat(parts);
}
