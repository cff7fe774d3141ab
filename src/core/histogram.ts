/** Buckets per doubling. A bucket is at most 1/128 of its values wide. */
const BUCKET_BITS = 7;
const BUCKETS = 1 << BUCKET_BITS;

/** Doublings from 2^-40 to 2^40; values outside fall into the first or last. */
const OCTAVES = 80;
const LOWEST_EXPONENT = 1023 - OCTAVES / 2;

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
  count = 0;
  /** Per doubling that has values, a count and a sum for each bucket. */
  private readonly octaves = new Array<Float64Array | undefined>(OCTAVES).fill(undefined);

  add(value: number): void {
    const bucket = bucketOf(value);
    const octave = this.octave(bucket >> BUCKET_BITS);
    const at = 2 * (bucket & (BUCKETS - 1));
    octave[at]++;
    octave[at + 1] += value;
    this.count++;
  }

  merge(other: Histogram): void {
    other.octaves.forEach((source, index) => {
      if (!source) return;
      const target = this.octave(index);
      for (let at = 0; at < source.length; at++) target[at] += source[at];
    });
    this.count += other.count;
  }

  /** The smallest value that at least `share` of all values do not exceed; null if empty. */
  quantile(share: number): number | null {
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

  private octave(index: number): Float64Array {
    return (this.octaves[index] ??= new Float64Array(2 * BUCKETS));
  }
}

/** Values that one of `Histograms` takes at a time. */
const BATCH = 512;

/**
 * Many histograms that are fed in no order. Each would cost a value several misses in the processor's
 * cache, so values wait in a batch for each.
 */
export class Histograms {
  private readonly histograms: Histogram[];
  private readonly batches: Float64Array;
  private readonly batched: Int32Array;

  constructor(count: number) {
    this.histograms = Array.from({ length: count }, () => new Histogram());
    this.batches = new Float64Array(BATCH * count);
    this.batched = new Int32Array(count);
  }

  add(index: number, value: number): void {
    const batched = this.batched[index]++;
    this.batches[BATCH * index + batched] = value;
    if (batched === BATCH - 1) this.at(index);
  }

  /** With all its values so far. */
  at(index: number): Histogram {
    const { batches } = this;
    const histogram = this.histograms[index];
    const end = BATCH * index + this.batched[index];
    for (let at = BATCH * index; at < end; at++) histogram.add(batches[at]);
    this.batched[index] = 0;
    return histogram;
  }
}
