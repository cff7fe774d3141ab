import { NONE } from '../../core/ids.js';
import type { SavingsReport } from './messages.js';

/** A sparse accumulator of savings. It has one option per content that was reported. */
export class SavingsAccumulator {
  private readonly optionOf: Int32Array;
  private readonly contents: Int32Array;
  private readonly profits: Float64Array;
  private readonly sizes: Float64Array;
  private count = 0;

  /** @param catalogue Bytes per content. */
  constructor(private readonly catalogue: Float64Array) {
    this.optionOf = new Int32Array(catalogue.length).fill(NONE);
    this.contents = new Int32Array(catalogue.length);
    this.profits = new Float64Array(catalogue.length);
    this.sizes = new Float64Array(catalogue.length);
  }

  add({ contents: reported, savings }: SavingsReport): void {
    const { optionOf, contents, profits } = this;
    let { count } = this;
    for (let entry = 0; entry < reported.length; entry++) {
      const content = reported[entry];
      const option = optionOf[content];
      if (option === NONE) {
        contents[count] = content;
        profits[count] = savings[entry];
        optionOf[content] = count++;
      } else {
        profits[option] += savings[entry];
      }
    }
    this.count = count;
  }

  /** Ends the sum. The options are in the order of their first report, and valid until the next. */
  take(): { contents: Int32Array; profits: Float64Array; sizes: Float64Array } {
    const { catalogue, optionOf, contents, profits, sizes, count } = this;
    for (let option = 0; option < count; option++) {
      optionOf[contents[option]] = NONE;
      sizes[option] = catalogue[contents[option]];
    }
    this.count = 0;
    return {
      contents: contents.subarray(0, count),
      profits: profits.subarray(0, count),
      sizes: sizes.subarray(0, count),
    };
  }
}
