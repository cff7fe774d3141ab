import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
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
  private readonly descriptor: number;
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
      this.descriptor = this.attempt(() => fs.openSync(from, 'wx'));
      this.rename = { from, to };
    }
    if (unfinished.size === 0) process.on('exit', discardUnfinished);
    unfinished.add(this);
  }

  write(text: string): void {
    this.buffered += text;
    if (this.buffered.length >= BUFFERED_CHARACTERS) this.flush();
  }

  commit(): void {
    const { rename } = this;
    try {
      this.flush();
      if (rename) this.attempt(() => fs.renameSync(rename.from, rename.to));
    } finally {
      this.discard();
    }
  }

  /** Leaves the target as it was. Does nothing after `commit`. */
  discard(): void {
    if (!unfinished.delete(this)) return;
    if (unfinished.size === 0) process.off('exit', discardUnfinished);
    if (this.descriptor > 2) fs.closeSync(this.descriptor);
    if (this.rename) fs.rmSync(this.rename.from, { force: true });
  }

  private flush(): void {
    const bytes = Buffer.from(this.buffered);
    this.buffered = '';
    this.attempt(() => writeAll(this.descriptor, bytes));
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
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function writeFileAtomic(file: string, text: string | Iterable<string>): void {
  const target = new AtomicFile(file);
  try {
    for (const part of typeof text === 'string' ? [text] : text) target.write(part);
    target.commit();
  } finally {
    target.discard();
  }
}
