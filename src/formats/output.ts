import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { markTemporary, sleepSync } from '../core/cleanup.js';
import { isStream, onFile } from './files.js';

type Field = string | number | null | undefined;

const FORMULA = /^[=+\-@\t\r]/;
const PLAIN_NUMBER = /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i;
// Beyond RFC 4180: what our readers would trim, or take for a comment or another delimiter.
const NEEDS_QUOTES = /[",;|\t\r\n]|::|^[^!-\uffff]|[^!-\uffff]$|^#/;

/** A line of a trace or another file that is read back, so every id stays exactly as it is. */
export function csvDataLine(fields: readonly Field[]): string {
  const texts = fields.map((field) =>
    typeof field === 'string' && NEEDS_QUOTES.test(field)
      ? `"${field.replaceAll('"', '""')}"`
      : (field ?? ''),
  );
  return `${texts.join(',')}\n`;
}

/** A line of results. Text that a spreadsheet would run as a formula gets an apostrophe. */
export function csvLine(fields: readonly Field[]): string {
  return csvDataLine(
    fields.map((field) =>
      typeof field === 'string' && FORMULA.test(field) && !PLAIN_NUMBER.test(field)
        ? `'${field}`
        : field,
    ),
  );
}

const BUFFERED_CHARACTERS = 1 << 16;
const STANDARD_STREAMS: Partial<Record<string, number>> = { '/dev/stdout': 1, '/dev/stderr': 2 };

const unfinished = new Set<AtomicFile>();
function discardUnfinished(): void {
  for (const file of unfinished) file.discard();
}

/** A file that appears whole or not at all. A pipe or a device is written directly. */
export class AtomicFile {
  /** Whether it is a pipe whose reader has gone. What is written then is dropped. */
  isUnread = false;
  /** Absent once it is closed. */
  private descriptor?: number;
  /** Absent where the target is written directly. */
  private readonly rename?: { readonly from: string; readonly to: string };
  private buffered = '';

  constructor(private readonly file: string) {
    const standard = file.startsWith('/dev/') ? STANDARD_STREAMS[file] : undefined;
    if (standard !== undefined || isStream(file)) {
      this.descriptor = standard ?? this.attempt(() => fs.openSync(file, 'w'));
    } else {
      const to = this.attempt(() => prepareTarget(file));
      const unique = `${process.pid}-${process.hrtime.bigint()}`;
      const from = join(dirname(to), `.${basename(to).slice(0, 50)}.${unique}.tmp`);
      markTemporary(from);
      this.descriptor = this.attempt(() => fs.openSync(from, 'wx'));
      this.rename = { from, to };
    }
    if (unfinished.size === 0) process.on('exit', discardUnfinished);
    unfinished.add(this);
  }

  /** Where the text is until `commit`. */
  get temporaryPath(): string | undefined {
    return this.rename?.from;
  }

  write(text: string): void {
    this.buffered += text;
    if (this.buffered.length >= BUFFERED_CHARACTERS) this.flush();
  }

  writeBytes(bytes: Uint8Array): void {
    const { descriptor } = this;
    this.flush();
    if (descriptor !== undefined) this.attempt(() => writeAll(descriptor, bytes));
  }

  /** Writes out the rest, so that `commit` has only the renaming left, which needs no room. */
  close(): void {
    this.flush();
    this.release();
  }

  commit(): void {
    const { rename } = this;
    if (!unfinished.has(this)) return;
    try {
      this.close();
      if (rename) this.attempt(() => fs.renameSync(rename.from, rename.to));
    } finally {
      this.discard();
    }
  }

  /** Leaves the target as it was. Does nothing after `commit`. */
  discard(): void {
    if (!unfinished.delete(this)) return;
    if (unfinished.size === 0) process.off('exit', discardUnfinished);
    try {
      this.release();
    } finally {
      if (this.rename) {
        fs.rmSync(this.rename.from, { force: true });
        markTemporary(this.rename.from, false);
      }
    }
  }

  private release(): void {
    const { descriptor = 0 } = this;
    this.descriptor = undefined;
    if (descriptor > 2) this.attempt(() => fs.closeSync(descriptor));
  }

  private flush(): void {
    const { descriptor, buffered } = this;
    this.buffered = '';
    if (descriptor === undefined || this.isUnread) return;
    this.isUnread = !this.attempt(() => writeUnlessClosed(descriptor, buffered));
  }

  private attempt<T>(operation: () => T): T {
    return onFile('write', this.file, operation);
  }
}

/** Makes the file's folder, and gives the file that a symbolic link points to. */
function prepareTarget(file: string): string {
  fs.mkdirSync(dirname(file), { recursive: true });
  if (!fs.existsSync(file)) return file;
  // A folder or a protected file should fail now, not after the work is done.
  fs.closeSync(fs.openSync(file, 'r+'));
  return fs.realpathSync(file);
}

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(descriptor, bytes, written);
    } catch (error) {
      // A full pipe that does not block: give its reader a millisecond.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      sleepSync(1);
    }
  }
}

/** Gives false if the descriptor is a pipe whose reader has gone. */
export function writeUnlessClosed(descriptor: number, text: string): boolean {
  try {
    writeAll(descriptor, Buffer.from(text));
    return true;
  } catch (error) {
    if (['EPIPE', 'ECONNRESET'].includes((error as NodeJS.ErrnoException).code ?? '')) return false;
    throw error;
  }
}

export function writeFileAtomic(file: string, text: string | Iterable<string> | Uint8Array): void {
  const target = new AtomicFile(file);
  try {
    if (text instanceof Uint8Array) target.writeBytes(text);
    else for (const part of typeof text === 'string' ? [text] : text) target.write(part);
    target.commit();
  } finally {
    target.discard();
  }
}
