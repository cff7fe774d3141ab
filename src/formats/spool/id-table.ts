import { gather, grown } from '../../core/arrays.js';
import { InputError, quote } from '../../core/errors.js';
import { NONE, type Ids } from '../../core/ids.js';
import { counted } from '../../core/units.js';
import { LIMITS } from '../limits.js';
import { option } from '../options.js';
import { FileError } from '../text/bad-rows.js';
import { hashOf, IdKey } from './id-key.js';

/** A bucket holds a key's `low` and `high`, then index + 1: negated for a text, 0 if it is free. */
const BUCKET_WIDTH = 3;

/** Interns ids: numbers them as they are added, in a hash table with linear probing. */
export class IdTable implements Ids {
  count = 0;
  private buckets = new Int32Array(BUCKET_WIDTH * 128);
  private mask = 127;
  /** A hash's top bits choose its bucket, so that a rehash goes through both tables in order. */
  private shift = 25;
  /** Per index: its key's `low` and `high`, and 1 more than where its text starts in `texts`. */
  private keys = new Int32Array(256);
  private textOf = new Int32Array(128);
  private texts = new Uint8Array(1024);
  private textBytes = 0;
  private readonly searchKey = new IdKey();

  add(key: IdKey): number {
    const at = this.bucketFor(key);
    const entry = this.buckets[at + 2];
    return entry === 0 ? this.insert(key, at) : Math.abs(entry) - 1;
  }

  /**
   * Adds the first `count` keys and writes their indexes to `into`. A large table misses the
   * processor's cache at almost every key; prefetching all the buckets first lets the misses
   * overlap.
   */
  addAll(keys: readonly IdKey[], count: number, into: Int32Array): void {
    const { buckets, shift } = this;
    for (let i = 0; i < count; i++)
      into[i] = BUCKET_WIDTH * (hashOf(keys[i].low, keys[i].high) >>> shift) + 2;
    gather(buckets, into.fill(0, count));
    for (let i = 0; i < count; i++) into[i] = this.add(keys[i]);
  }

  find(name: string): number {
    return Math.abs(this.buckets[this.bucketFor(this.searchKey.setText(name)) + 2]) - 1;
  }

  name(index: number): string {
    const low = this.keys[2 * index] >>> 0;
    const high = this.keys[2 * index + 1] >>> 0;
    if (this.textOf[index] > 0)
      return Buffer.from(this.texts.buffer, this.textOf[index] - 1, high).toString();
    return String(high < 2 ** 21 ? high * 2 ** 32 + low : (BigInt(high) << 32n) + BigInt(low));
  }

  /** The bucket that holds `key`, or the free one where it belongs. */
  private bucketFor(key: IdKey): number {
    const { buckets, mask } = this;
    const { low, high } = key;
    for (let bucket = hashOf(low, high) >>> this.shift; ; bucket = (bucket + 1) & mask) {
      const at = BUCKET_WIDTH * bucket;
      const entry = buckets[at + 2];
      if (entry === 0) return at;
      if (buckets[at] !== low || buckets[at + 1] !== high) continue;
      if (key.isText ? entry < 0 && this.hasText(-entry - 1, key) : entry > 0) return at;
    }
  }

  private hasText(index: number, { bytes, start, high: length }: IdKey): boolean {
    const { texts } = this;
    const from = this.textOf[index] - 1;
    for (let i = 0; i < length; i++) if (texts[from + i] !== bytes[start + i]) return false;
    return true;
  }

  private insert(key: IdKey, at: number): number {
    if (
      this.count === LIMITS.ids ||
      this.textBytes + (key.isText ? key.high : 0) > LIMITS.idBytes
    ) {
      const problem = `The trace has more distinct ids than the limit of ${counted(this.count, 'id')} of this length. Read a part of it with ${option('sample')} or ${option('to')}.`;
      throw new FileError(problem);
    }
    const index = this.count++;
    if (2 * index === this.keys.length) this.keys = grown(this.keys, 0);
    this.buckets[at] = this.keys[2 * index] = key.low;
    this.buckets[at + 1] = this.keys[2 * index + 1] = key.high;
    this.buckets[at + 2] = key.isText ? -index - 1 : index + 1;
    if (key.isText) this.storeText(index, key);
    if (this.count > 0.6 * this.mask) this.rehash();
    return index;
  }

  private storeText(index: number, { bytes, start, high: length }: IdKey): void {
    const from = this.textBytes;
    this.textBytes += length;
    if (index >= this.textOf.length) this.textOf = grown(this.textOf, index + 1);
    if (this.textBytes > this.texts.length) this.texts = grown(this.texts, this.textBytes);
    this.textOf[index] = from + 1;
    for (let i = 0; i < length; i++) this.texts[from + i] = bytes[start + i];
  }

  private rehash(): void {
    const old = this.buckets;
    // Rehashing is slow, so a table that is still small skips a size.
    const shift = (this.shift -= this.mask < 2 ** 20 ? 2 : 1);
    const mask = (this.mask = 2 ** (32 - shift) - 1);
    const buckets = (this.buckets = new Int32Array(BUCKET_WIDTH * (mask + 1)));
    for (let from = 0; from < old.length; from += BUCKET_WIDTH) {
      if (old[from + 2] === 0) continue;
      let bucket = hashOf(old[from], old[from + 1]) >>> shift;
      while (buckets[BUCKET_WIDTH * bucket + 2] !== 0) bucket = (bucket + 1) & mask;
      for (let i = 0; i < BUCKET_WIDTH; i++) buckets[BUCKET_WIDTH * bucket + i] = old[from + i];
    }
  }
}

/** Numbers some of `ids` anew, in the order in which they are first asked for. */
export class Renumbering implements Ids {
  count = 0;
  private readonly newOf: Int32Array;
  private readonly oldOf: Int32Array;

  constructor(private readonly ids: Ids) {
    this.newOf = new Int32Array(ids.count).fill(NONE);
    this.oldOf = new Int32Array(ids.count);
  }

  renumber(old: number): number {
    if (old === NONE) return NONE;
    if (this.newOf[old] === NONE) {
      this.oldOf[this.count] = old;
      this.newOf[old] = this.count++;
    }
    return this.newOf[old];
  }

  name(index: number): string {
    return this.ids.name(this.oldOf[index]);
  }

  find(name: string): number {
    const old = this.ids.find(name);
    return old === NONE ? NONE : this.newOf[old];
  }
}

/** Numbers a trace's cells: as the network does if there is one, else as they appear. */
export class CellTable {
  private readonly seen = new IdTable();
  private readonly nodeOf: number[] = [];
  readonly ids: Ids;

  constructor(private readonly nodes?: Ids) {
    this.ids = nodes ?? this.seen;
  }

  add(key: IdKey): number {
    const { seen, nodes } = this;
    const index = seen.add(key);
    if (!nodes) return index;
    const node = (this.nodeOf[index] ??= nodes.find(seen.name(index)));
    if (node !== NONE) return node;
    throw new InputError(
      `The cell ${quote(seen.name(index))} is not a node of the topology, whose ids are like ${quote(nodes.name(0))}. If the column means something else, set ${option('columns')} to cell=none.`,
    );
  }
}
