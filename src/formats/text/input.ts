import { closeSync, openSync } from 'node:fs';
import { InputError } from '../../core/errors.js';
import { onFile } from '../files.js';
import type { FileOptions, ReadContext } from '../options.js';
import { peek, readBytes, type Peeked } from './bytes.js';
import { toUtf8 } from './encoding.js';

/** An open file, unpacked, and in UTF-8 unless it is binary. */
export interface Input extends Peeked {
  readonly file: string;
  readonly isBinary: boolean;
  /** For a format that seeks; absent if the file is packed. */
  readonly descriptor?: number;
  readonly options: FileOptions;
  readonly context: ReadContext;
}

/** Opens a file for `work`. An InputError that names no file gets this one. */
export async function withInput<T>(
  file: string,
  options: FileOptions,
  context: ReadContext,
  work: (input: Input) => Promise<T>,
  staysBinary: (head: Buffer) => boolean = () => false,
): Promise<T> {
  const descriptor = file === '/dev/stdin' ? 0 : onFile('read', file, () => openSync(file, 'r'));
  try {
    const bytes = await readBytes(file, descriptor);
    context.found?.({ compression: bytes.compression });
    const isBinary = staysBinary(bytes.head);
    const content = isBinary ? bytes : await peek(toUtf8(file, bytes, options, context));
    const seekable = bytes.compression ? {} : { descriptor };
    return await work({ ...content, ...seekable, file, isBinary, options, context });
  } catch (error) {
    throw error instanceof InputError ? error.within({ file }) : error;
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

export function isBlank({ head, isWhole }: Input): boolean {
  return isWhole && head.every((byte) => byte === 0x20 || (byte >= 0x09 && byte <= 0x0d));
}
