/* The list of the files that jocad wrote in a folder, by which it tells them from the user's. */
import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../core/errors.js';
import { onFile } from './files.js';

export const MANIFEST_FILE = 'jocad-files.json';
const HEADER = { format: 'jocad-files', version: 1 } as const;

/** By file set, and then by path within the folder, the SHA-256 of each file as it was written. */
type Manifest = Record<string, Record<string, string>>;

const innerPath = z.string().regex(/^([^./\\:][^/\\:]*(\/|$))+$/);
const manifestSchema = z.object({
  format: z.literal(HEADER.format),
  version: z.literal(HEADER.version),
  files: z.record(z.string(), z.record(innerPath, z.string())),
});

export function readManifest(folder: string): Manifest {
  const file = join(folder, MANIFEST_FILE);
  if (!existsSync(file)) return {};
  const text = onFile('read', file, () => readFileSync(file, 'utf8'));
  try {
    return manifestSchema.parse(JSON.parse(text)).files;
  } catch {
    throw new InputError(
      'jocad lists its files here, but this list is damaged or from a newer jocad. Delete it, or use another folder.',
      { file },
    );
  }
}

export function manifestText(files: Manifest): string {
  const sorted = Object.entries(files).sort(([a], [b]) => (a < b ? -1 : 1));
  return `${JSON.stringify({ ...HEADER, files: Object.fromEntries(sorted) }, null, 1)}\n`;
}

/** Undefined unless it is an ordinary file that can be read. */
export function checksumOf(file: string): string | undefined {
  return withOrdinaryFile(file, (descriptor) => {
    const hash = createHash('sha256');
    const chunk = Buffer.allocUnsafe(1 << 16);
    for (let size; (size = readSync(descriptor, chunk)) > 0;) hash.update(chunk.subarray(0, size));
    return hash.digest('hex');
  });
}

/** The first `bytes` of a file, or all; empty unless it is an ordinary file that can be read. */
export function textOf(file: string, bytes?: number): string {
  const text = withOrdinaryFile(file, (descriptor) => {
    if (bytes === undefined) return readFileSync(descriptor, 'utf8');
    const head = Buffer.alloc(bytes);
    return head.toString('utf8', 0, readSync(descriptor, head));
  });
  return text ?? '';
}

function withOrdinaryFile<T>(file: string, read: (descriptor: number) => T): T | undefined {
  let descriptor: number | undefined;
  try {
    return statSync(file).isFile() ? read((descriptor = openSync(file, 'r'))) : undefined;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
