import { createHash } from 'node:crypto';
import { createReadStream, openSync, statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { onFile } from '../../formats/files.js';
import type { Memo } from '../../scenario/traces.js';

/** A file that a scenario names. */
export interface Input {
  /** Relative to the scenario's folder, unless it is absolute. */
  readonly path: string;
  readonly sha256: string;
}

export function locate(folder: string, path: string): string {
  return isAbsolute(path) ? path : join(folder, path);
}

/** A request trace and a mobility trace, for two neighbouring points. */
const TRACES_KEPT = 4;

/** The hashes of input files and the traces read from them, kept while the files stay the same. */
export class InputCache {
  private readonly hashes = new Map<string, { stamp: string; sha256: Promise<string> }>();
  private readonly traces = new Map<string, unknown>();

  readonly memo: Memo = async <T>(key: string, read: () => Promise<T>) => {
    const { traces } = this;
    const trace = traces.has(key) ? (traces.get(key) as T) : await read();
    traces.delete(key);
    traces.set(key, trace);
    for (const oldest of [...traces.keys()].slice(0, -TRACES_KEPT)) traces.delete(oldest);
    return trace;
  };

  async hashOf(file: string): Promise<string> {
    const stamp = stampOf(file);
    let known = this.hashes.get(file);
    if (known?.stamp !== stamp) {
      if (known) this.traces.clear();
      known = { stamp, sha256: hashFile(file) };
      this.hashes.set(file, known);
    }
    return known.sha256;
  }

  /** The first of `inputs` that is not in `folder` exactly as it was when it was hashed. */
  async firstChanged(inputs: readonly Input[], folder: string): Promise<Input | undefined> {
    for (const input of inputs) {
      const sha256 = await this.hashOf(locate(folder, input.path)).catch(() => undefined);
      if (sha256 !== input.sha256) return input;
    }
    return undefined;
  }
}

/** What changes whenever a file does. */
function stampOf(file: string): string {
  const stats = onFile('read', file, () => statSync(file, { bigint: true }));
  if (stats.isFile()) return [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join();
  throw new InputError(
    'A sweep reads its inputs more than once, so they must be ordinary files. Name one.',
    { file },
  );
}

async function hashFile(file: string): Promise<string> {
  const hash = createHash('sha256');
  const fd = onFile('read', file, () => openSync(file, 'r'));
  for await (const bytes of createReadStream(file, { fd, highWaterMark: 1 << 20 })) {
    hash.update(bytes as Buffer);
  }
  return hash.digest('hex');
}
