import { NONE } from '../../core/ids.js';
import type { NodeOptions } from '../best-response.js';
import type { SavingsReport } from './messages.js';

/** A sparse accumulator of savings. It keeps nothing between calls, so nodes can share one. */
export class SavingsAccumulator {
  private readonly optionOf: Int32Array;
  private readonly contents: Int32Array;
  private readonly profits: Float64Array;
  private readonly sizes: Float64Array;

  /** @param catalogue Bytes per content. */
  constructor(private readonly catalogue: Float64Array) {
    this.optionOf = new Int32Array(catalogue.length).fill(NONE);
    this.contents = new Int32Array(catalogue.length);
    this.profits = new Float64Array(catalogue.length);
    this.sizes = new Float64Array(catalogue.length);
  }

  /**
   * One option per content that is held or reported, the held ones first. The arrays are valid
   * until the next call.
   */
  addUp(
    held: readonly number[],
    reports: readonly SavingsReport[],
  ): Omit<NodeOptions, 'storage'> & { contents: Int32Array } {
    const { catalogue, optionOf, contents, profits, sizes } = this;
    let count = 0;
    const holding = { contents: Int32Array.from(held), savings: new Float64Array(held.length) };
    for (const report of [holding, ...reports]) {
      for (let entry = 0; entry < report.contents.length; entry++) {
        const content = report.contents[entry];
        if (optionOf[content] === NONE) {
          contents[count] = content;
          sizes[count] = catalogue[content];
          profits[count] = 0;
          optionOf[content] = count++;
        }
        profits[optionOf[content]] += report.savings[entry];
      }
    }
    for (let option = 0; option < count; option++) optionOf[contents[option]] = NONE;
    return {
      contents: contents.subarray(0, count),
      profits: profits.subarray(0, count),
      sizes: sizes.subarray(0, count),
      held: new Uint8Array(count).fill(1, 0, held.length),
    };
  }
}
