import { lstatSync, readdirSync, rmdirSync, rmSync, type Stats } from 'node:fs';
import { dirname, join } from 'node:path';
import { criticalSection } from '../core/cleanup.js';
import { InputError } from '../core/errors.js';
import { onFile } from './files.js';
import { checksumOf, MANIFEST_FILE, manifestText, readManifest } from './manifest.js';
import { AtomicFile } from './output.js';
import { isAmong, refuseInputs } from './same-file.js';

/** Files of a folder that are replaced together, such as a report and its charts. */
export interface FileSet {
  /** Its key in the manifest. */
  readonly name: string;
  /**
   * Finds its files by their contents, in a folder without a manifest, as release 0.1.0 left it.
   * @param wanted The files that are about to be written.
   */
  recognise(folder: string, wanted: readonly string[]): string[];
}

/** Paths within the folder, with `/`, to the files that are to appear there. */
type StagedFiles = Map<string, AtomicFile>;

export interface Replacement {
  /** Sets that describe the old files, and go with them. */
  readonly outdated?: readonly FileSet[];
  /** A file from elsewhere that must appear at the same moment. */
  readonly alongside?: AtomicFile;
}

/**
 * A folder given to `--out`. It overwrites and removes only files that jocad wrote and that nobody
 * has changed since, and never one of the command's inputs.
 */
export class OutputFolder {
  constructor(
    readonly path: string,
    private readonly inputs: readonly string[] = [],
  ) {}

  /** Throws an InputError unless these files of `set` can be written. Call it before the work. */
  check(set: FileSet, names: readonly string[]): void {
    new AtomicFile(this.pathOf(MANIFEST_FILE)).discard();
    this.refuseOthers(names, this.ownFiles(set, names));
  }

  /**
   * Replaces the files of `set` by those that `write` creates. Until all are written, the old
   * ones stay as they are.
   */
  replace<T>(
    set: FileSet,
    write: (create: (name: string) => AtomicFile) => T,
    replacement: Replacement = {},
  ): T {
    const staged: StagedFiles = new Map();
    try {
      const result = write((name) => {
        const file = new AtomicFile(this.pathOf(name));
        staged.set(name, file);
        return file;
      });
      this.commit(set, staged, replacement);
      return result;
    } finally {
      for (const file of staged.values()) file.discard();
    }
  }

  /** As `replace`, for files whose texts are at hand. */
  replaceTexts(
    set: FileSet,
    texts: Readonly<Record<string, string | Iterable<string>>>,
    replacement?: Replacement,
  ): void {
    const write = (create: (name: string) => AtomicFile): void => {
      for (const [name, text] of Object.entries(texts)) {
        const file = create(name);
        for (const part of typeof text === 'string' ? [text] : text) file.write(part);
        file.close();
      }
    };
    this.replace(set, write, replacement);
  }

  pathOf(name: string): string {
    return join(this.path, name);
  }

  private commit(
    set: FileSet,
    staged: StagedFiles,
    { outdated = [], alongside }: Replacement,
  ): void {
    const names = [...staged.keys()];
    const manifest = readManifest(this.path);
    const isInput = isAmong(this.inputs);
    const old: string[] = [];
    for (const each of [set, ...outdated]) {
      const own = this.ownFiles(each, each === set ? names : []);
      if (each === set) this.refuseOthers(names, own);
      manifest[each.name] = {};
      for (const [name, checksum] of own) {
        if (isInput(this.pathOf(name))) manifest[each.name][name] = checksum;
        // A link that is written through stays a link.
        else if (!staged.has(name) || this.statsOf(name)?.isFile()) old.push(this.pathOf(name));
      }
    }
    for (const [name, file] of staged) {
      file.close();
      manifest[set.name][name] = checksumOf(file.temporaryPath ?? '') ?? '';
    }
    const list = new AtomicFile(this.pathOf(MANIFEST_FILE));
    const files = [list, ...staged.values(), ...(alongside ? [alongside] : [])];
    staged.set(MANIFEST_FILE, list);
    list.write(manifestText(manifest));
    for (const file of files) file.close();
    // In this order even `kill -9` leaves files of one run only, all of them in the manifest.
    criticalSection(() => {
      for (const path of old) onFile('write', path, () => rmSync(path, { force: true }));
      for (const file of files) file.commit();
    });
    for (const parent of new Set(old.map(dirname))) removeIfEmpty(parent);
  }

  /** The files of `set` that are as jocad wrote them, with their checksums. */
  private ownFiles(set: FileSet, wanted: readonly string[]): Map<string, string> {
    const listed = readManifest(this.path)[set.name] as Record<string, string> | undefined;
    const own = new Map<string, string>();
    for (const name of listed ? Object.keys(listed) : set.recognise(this.path, wanted)) {
      const checksum = checksumOf(this.pathOf(name));
      if (checksum !== undefined && (!listed || listed[name] === checksum)) own.set(name, checksum);
    }
    return own;
  }

  private refuseOthers(names: readonly string[], own: ReadonlyMap<string, string>): void {
    refuseInputs(
      [MANIFEST_FILE, ...names].map((name) => this.pathOf(name)),
      this.inputs,
    );
    const other = names.find((name) => !own.has(name) && this.statsOf(name));
    if (other !== undefined) throw notOursError(this.pathOf(other));
  }

  private statsOf(name: string): Stats | undefined {
    const path = this.pathOf(name);
    return onFile('write', path, () => {
      try {
        return lstatSync(path);
      } catch (error) {
        // Not `throwIfNoEntry`, which also hides that a part of the path is a file.
        if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
        throw error;
      }
    });
  }
}

export function notOursError(file: string): InputError {
  return new InputError(
    'This would be overwritten, but jocad did not write it, or it has been edited since. Move it, or use another folder.',
    { file },
  );
}

/** The paths, within `folder`, of what its subfolder holds; none if there is no such subfolder. */
export function namesIn(folder: string, subfolder: string): string[] {
  try {
    return readdirSync(join(folder, subfolder)).map((name) => `${subfolder}/${name}`);
  } catch {
    return [];
  }
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds other files.
  }
}
