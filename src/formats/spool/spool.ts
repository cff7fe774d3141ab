import { closeSync, openSync, readSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { criticalSection } from '../../core/cleanup.js';
import { InputError } from '../../core/errors.js';
import { writeAll } from '../output.js';

const BLOCK_RECORDS = 4096;
const MEMORY_BYTES = 32e6;

/** Closes the files of spools that nobody can reach any more, which frees their disk space. */
const openFiles = new FinalizationRegistry<number>(closeSync);

/**
 * A list of records of `width` numbers each, the first of them a time. It is written once, and
 * moves from memory to a nameless temporary file when it grows large.
 */
export class Spool {
  count = 0;
  /** True while no record is earlier than the one before. */
  isOrdered = true;
  firstTime = Infinity;
  lastTime = -Infinity;
  /** The block that is being filled, and the numbers in it so far. */
  data: Float64Array;
  used = 0;
  private blocks: Float64Array[] = [];
  private descriptor?: number;

  constructor(
    readonly width: number,
    private readonly memoryBytes = MEMORY_BYTES,
  ) {
    this.data = new Float64Array(BLOCK_RECORDS * width);
  }

  /** Adds a record and gives its offset in `data`, where the caller writes the other numbers. */
  append(time: number): number {
    if (this.used === this.data.length) this.storeBlock();
    if (time >= this.lastTime) this.lastTime = time;
    else this.isOrdered = false;
    if (time < this.firstTime) this.firstTime = time;
    const at = this.used;
    this.data[at] = time;
    this.used += this.width;
    this.count++;
    return at;
  }

  /** Adds a copy of the record at `from` in `source`, and gives its offset in `data`. */
  copy(source: Float64Array, from: number): number {
    const at = this.append(source[from]);
    const { data, width } = this;
    for (let field = 1; field < width; field++) data[at + field] = source[from + field];
    return at;
  }

  /** Reads the records from index `from` up to, but without, `to`. */
  read(from = 0, to = this.count): SpoolReader {
    return new SpoolReader(this, from, to - from, 1);
  }

  readBackwards(): SpoolReader {
    return new SpoolReader(this, this.count - 1, this.count, -1);
  }

  /** The block with this index; one from disk is read into `spare`. */
  block(index: number, spare: () => Float64Array): Float64Array {
    if ((index + 1) * BLOCK_RECORDS >= this.count) return this.data;
    if (this.descriptor === undefined) return this.blocks[index];
    const block = spare();
    const bytes = block.byteLength;
    if (readSync(this.descriptor, block, 0, bytes, index * bytes) !== bytes) {
      throw new Error('A temporary file is shorter than what was written to it.');
    }
    return block;
  }

  /** Frees the disk space now. The spool cannot be read afterwards. */
  discard(): void {
    if (openFiles.unregister(this)) closeSync(this.descriptor as number);
    this.descriptor = undefined;
    this.blocks = [];
  }

  private storeBlock(): void {
    this.used = 0;
    if (this.descriptor === undefined && this.count * this.width * 8 <= this.memoryBytes) {
      this.blocks.push(this.data);
      this.data = new Float64Array(this.data.length);
      return;
    }
    try {
      this.descriptor ??= this.openFile();
      for (const { buffer } of [...this.blocks.splice(0), this.data]) {
        writeAll(this.descriptor, new Uint8Array(buffer));
      }
    } catch (error) {
      const problem = `Cannot keep a long trace in this folder (${(error as Error).message}). Set TMPDIR to a folder with room.`;
      throw new InputError(problem, { file: tmpdir() });
    }
  }

  private openFile(): number {
    const path = join(tmpdir(), `jocad-${crypto.randomUUID()}`);
    const descriptor = criticalSection(() => {
      const opened = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
      return opened;
    });
    openFiles.register(this, descriptor, this);
    return descriptor;
  }
}

/** After `next()`, the current record starts at `data[at]`. */
export class SpoolReader {
  data: Float64Array = new Float64Array(0);
  at = 0;
  private leftInBlock = 0;
  private readonly step: number;
  private spare?: Float64Array;

  constructor(
    private readonly spool: Spool,
    private nextRecord: number,
    private left: number,
    private readonly direction: 1 | -1,
  ) {
    this.step = direction * spool.width;
  }

  next(): boolean {
    if (this.leftInBlock === 0) return this.nextBlock();
    this.leftInBlock--;
    this.at += this.step;
    return true;
  }

  private nextBlock(): boolean {
    const { spool, nextRecord, direction } = this;
    if (this.left === 0) return false;
    const offset = nextRecord % BLOCK_RECORDS;
    const records = Math.min(this.left, direction > 0 ? BLOCK_RECORDS - offset : offset + 1);
    const spare = (): Float64Array => (this.spare ??= new Float64Array(spool.data.length));
    this.data = spool.block((nextRecord - offset) / BLOCK_RECORDS, spare);
    this.at = (offset * spool.width) | 0;
    this.leftInBlock = (records - 1) | 0;
    this.left -= records;
    this.nextRecord += direction * records;
    return true;
  }
}
