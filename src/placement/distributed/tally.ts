import { NONE } from '../../core/ids.js';
import type { Choice } from '../best-response.js';
import type { Bids } from './messages.js';

/** Working memory for adding up bids. It keeps nothing between calls, so nodes can share one. */
export class Tally {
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
   * One option per content that is held or bid for, the held ones first. The arrays are valid
   * until the next call.
   */
  addUp(
    held: readonly number[],
    lists: readonly Bids[],
  ): Omit<Choice, 'storage'> & { contents: Int32Array } {
    const { catalogue, optionOf, contents, profits, sizes } = this;
    let count = 0;
    const holding = { contents: Int32Array.from(held), savings: new Float64Array(held.length) };
    for (const bids of [holding, ...lists]) {
      for (let bid = 0; bid < bids.contents.length; bid++) {
        const content = bids.contents[bid];
        if (optionOf[content] === NONE) {
          contents[count] = content;
          sizes[count] = catalogue[content];
          profits[count] = 0;
          optionOf[content] = count++;
        }
        profits[optionOf[content]] += bids.savings[bid];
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
