import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { onFile } from '../../formats/files.js';
import { notOursError } from '../../formats/output-folder.js';
import { writeFileAtomic } from '../../formats/output.js';
import { isObject } from '../../formats/text/json.js';
import type { UnitResult } from '../threads/task.js';
import { digestOf } from './digest.js';

const FORMAT = { format: 'jocad-units', version: 1 } as const;
const FORMAT_FILE = 'format.json';
const UNIT_FILE = /^[0-9a-f]{64}\.json$/;

/**
 * The finished units in a sweep's folder: `units/KEY.json`, each written whole or not at all.
 * Any number of processes may use one folder at once.
 */
export class UnitStore {
  private readonly folder: string;
  private readonly names: Set<string>;

  /** For reading only. */
  constructor(sweepFolder: string) {
    this.folder = join(sweepFolder, 'units');
    const formatFile = join(this.folder, FORMAT_FILE);
    const { version } = readObject(formatFile);
    if (typeof version === 'number' && version > FORMAT.version) {
      const problem = `A newer jocad wrote this folder, in version ${version} of its format.`;
      throw new InputError(`${problem} Upgrade jocad, or use another folder.`, {
        file: formatFile,
      });
    }
    const isThere = existsSync(this.folder);
    this.names = new Set(
      isThere ? onFile('read', this.folder, () => readdirSync(this.folder)) : [],
    );
  }

  /** Makes the folder if need be, and fails now if it cannot be written. */
  static forWriting(sweepFolder: string): UnitStore {
    const store = new UnitStore(sweepFolder);
    const formatFile = join(store.folder, FORMAT_FILE);
    // Beside units it is ours, however damaged.
    const isOurs =
      readObject(formatFile).format === FORMAT.format ||
      [...store.names].some((name) => UNIT_FILE.test(name));
    if (store.names.has(FORMAT_FILE) && !isOurs) throw notOursError(formatFile);
    writeFileAtomic(formatFile, `${JSON.stringify(FORMAT)}\n`);
    return store;
  }

  /** Undefined if the unit was not there when the store was opened, or is damaged. */
  read(key: string): UnitResult | undefined {
    if (!this.names.has(`${key}.json`)) return undefined;
    const { checksum, result } = readObject(join(this.folder, `${key}.json`));
    return checksum === checksumOf(key, result) ? (result as UnitResult) : undefined;
  }

  write(key: string, result: UnitResult): void {
    const text = JSON.stringify({ checksum: checksumOf(key, result), result });
    writeFileAtomic(join(this.folder, `${key}.json`), `${text}\n`);
  }
}

/** It covers the key, so that a file under the wrong name counts as damaged. */
function checksumOf(key: string, result: unknown): string {
  return digestOf([key, result]);
}

/** Empty for a file that is absent or damaged. */
function readObject(file: string): Record<string, unknown> {
  try {
    const data: unknown = JSON.parse(readFileSync(file, 'utf8'));
    return isObject(data) ? data : {};
  } catch {
    return {};
  }
}
