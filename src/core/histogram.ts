import { grown } from './arrays.js';

/** Buckets per doubling. A bucket is at most 1/128 of its values wide. */
const BUCKET_BITS = 7;
const BUCKETS = 1 << BUCKET_BITS;

/** Doublings from 2^-40 to 2^40; values outside fall into the first or last. */
const OCTAVES = 80;
const LOWEST_EXPONENT = 1023 - OCTAVES / 2;

/** So many values enter their buckets together, which lets the misses in the processor's cache overlap. */
const BATCH = 512;

const scratch = new DataView(new ArrayBuffer(8));

/** The top bits of a double are its exponent and then its leading digits: a ready logarithm. */
function bucketOf(value: number): number {
  scratch.setFloat64(0, value, true);
  const key = (scratch.getInt32(4, true) >> (20 - BUCKET_BITS)) - LOWEST_EXPONENT * BUCKETS;
  return Math.min(Math.max(key, 0), OCTAVES * BUCKETS - 1);
}

/**
 * Quantiles of non-negative numbers in bounded memory. A quantile is the mean of the bucket that
 * holds it, so it is within 0.8% of the exact one, and exact where that bucket has one value.
 */
export class Histogram {
  /** Per doubling that has values, a count and a sum for each bucket. */
  private readonly octaves = new Array<Float64Array | undefined>(OCTAVES).fill(undefined);
  private batch = new Float64Array(8);
  private batched = 0;
  private flushed = 0;

  get count(): number {
    return this.flushed + this.batched;
  }

  add(value: number): void {
    if (this.batched === this.batch.length) this.makeRoom();
    this.batch[this.batched++] = value;
  }

  merge(other: Histogram): void {
    other.flush();
    other.octaves.forEach((source, index) => {
      if (!source) return;
      const target = this.octave(index);
      for (let at = 0; at < source.length; at++) target[at] += source[at];
    });
    this.flushed += other.count;
  }

  /** The smallest value that at least `share` of all values do not exceed; null if empty. */
  quantile(share: number): number | null {
    this.flush();
    // The allowance keeps 0.07 * 100 = 7.000000000000001 from being rounded up to 8.
    let rank = Math.max(1, Math.ceil(share * this.count * (1 - 1e-14)));
    for (const octave of this.octaves) {
      for (let at = 0; octave && at < octave.length; at += 2) {
        rank -= octave[at];
        if (rank <= 0) return octave[at + 1] / octave[at];
      }
    }
    return null;
  }

  private makeRoom(): void {
    if (this.batched < BATCH) this.batch = grown(this.batch, 0);
    else this.flush();
  }

  private flush(): void {
    const { batch, batched } = this;
    for (let index = 0; index < batched; index++) {
      const value = batch[index];
      const bucket = bucketOf(value);
      const octave = this.octave(bucket >> BUCKET_BITS);
      const at = 2 * (bucket & (BUCKETS - 1));
      octave[at]++;
      octave[at + 1] += value;
    }
    this.flushed += batched;
    this.batched = 0;
  }

  private octave(index: number): Float64Array {
    return (this.octaves[index] ??= new Float64Array(2 * BUCKETS));
  }
}
