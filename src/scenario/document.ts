import { dirname } from 'node:path';
import { InputError, withLocation, type InputLocation, type Warn } from '../core/errors.js';
import { readText } from '../formats/text/document.js';
import type { KeyLines } from './key-lines.js';
import { parseData, parseKeyLines } from './parse.js';

/** Keys and list indexes from the top of a document. */
export type KeyPath = readonly (string | number)[];

/** Finding a line means parsing again, which a huge file is spared. */
const MAX_TEXT_WITH_LINES = 3e6;

/** A scenario or a topology as it was written: plain data, and where each key of it stands. */
export class Document {
  private keyLines?: KeyLines;

  /**
   * @param folder What the paths in it are relative to.
   * @param warnings Those that reading it gave.
   */
  constructor(
    readonly data: unknown,
    readonly folder: string,
    readonly file?: string,
    readonly text?: string,
    readonly warnings: readonly string[] = [],
  ) {}

  static async read(file: string, warn?: Warn): Promise<Document> {
    const warnings: string[] = [];
    const text = await readText(file, (message) => {
      warnings.push(message);
      warn?.(message);
    });
    return new Document(parseData(text, file), dirname(file), file, text, warnings);
  }

  /** Other data, such as a sweep's point, whose errors are to be reported in this file. */
  withData(data: unknown): Document {
    return new Document(data, this.folder, this.file, this.text, this.warnings);
  }

  /** What the user wrote at `path`; undefined if nothing. */
  valueAt(path: KeyPath): unknown {
    return path.reduce<unknown>(
      (value, key) =>
        typeof value === 'object' && value !== null && Object.hasOwn(value, key)
          ? (value as Record<string | number, unknown>)[key]
          : undefined,
      this.data,
    );
  }

  locationOf(path: KeyPath): InputLocation {
    return { file: this.file, line: this.lineOf(path), key: path.join('.') };
  }

  error(path: KeyPath, problem: string): InputError {
    return new InputError(problem, this.locationOf(path));
  }

  /** A warning's text, behind the file, line and key. */
  located(path: KeyPath, text: string): string {
    return withLocation(text, this.locationOf(path));
  }

  /** Runs `work`, and places at `path` any of its errors that name no file. */
  at<T>(path: KeyPath, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof InputError ? error.within(this.locationOf(path)) : error;
    }
  }

  /** The line of the key at `path`, or of the nearest key around it that is written. */
  private lineOf(path: KeyPath): number | undefined {
    if (this.text === undefined || this.text.length > MAX_TEXT_WITH_LINES) return undefined;
    let keys = (this.keyLines ??= parseKeyLines(this.text));
    let line: number | undefined;
    for (const key of path) {
      const found = keys.get(String(key));
      if (!found) break;
      line = found.line;
      keys = found.under;
    }
    return line;
  }
}
