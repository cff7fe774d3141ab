import { sum } from '../core/arrays.js';
import { WeightedChoice } from '../core/distributions.js';
import type { Streams } from '../core/random.js';
import { DemandBuilder, forEachPair, type Demand, type DemandTail } from '../model/demand.js';

/** Per cell, the distribution of requests over the contents. */
export interface Popularity {
  /** The content that two uniform numbers stand for. */
  pick(cell: number, first: number, second: number): number;
  /** The same for several cells, with numbers as for `WeightedChoice.pickAll`, where that is faster. */
  pickAll?(
    cells: Int32Array,
    uniforms: Float64Array,
    from: number,
    step: number,
    into: Int32Array,
  ): void;
  /** The share of requests that `demand` stores; below 1 where each cell's tail is cut. */
  readonly coverage: number;
  /** The demand of cells that make `requests[cell]` requests each. */
  demand(requests: Float64Array, contentCount: number): Demand;
}

/** The most (cell, content) pairs that an expected or estimated demand is spread over. */
export const MAX_SPREAD_PAIRS = 4_000_000;

interface ZipfOptions {
  /** The content at rank r is requested in proportion to r^-exponent. */
  readonly exponent: number;
  /** The chance that a content keeps its catalogue rank in a cell; the others are shuffled. */
  readonly similarity: number;
}

/** The random numbers that a ranking takes at a time. */
const DRAWS = 512;

/** Contents by rank, in the narrowest type: with many cells these fill the processor's cache. */
type Ranking = Uint16Array | Int32Array;

/**
 * Independent requests by Zipf's law (Breslau et al., "Web caching and Zipf-like distributions",
 * INFOCOM 1999). Every cell has the same exponent, over a ranking of its own.
 */
export class ZipfPopularity implements Popularity {
  readonly coverage: number;
  private readonly headLength: number;
  private readonly ranks: WeightedChoice;
  private readonly rankings: (Ranking | undefined)[];

  constructor(
    private readonly options: ZipfOptions,
    cellCount: number,
    contentCount: number,
    private readonly streams: Streams,
  ) {
    const weights = Float64Array.from(
      { length: contentCount },
      (_, r) => (r + 1) ** -options.exponent,
    );
    this.ranks = new WeightedChoice(weights);
    this.headLength = Math.min(contentCount, Math.ceil(MAX_SPREAD_PAIRS / cellCount));
    this.coverage = sum(weights.subarray(0, this.headLength)) / sum(weights);
    this.rankings = new Array<undefined>(cellCount).fill(undefined);
  }

  pick(cell: number, first: number, second: number): number {
    return this.contentAt(cell, this.ranks.pick(first, second));
  }

  pickAll(
    cells: Int32Array,
    uniforms: Float64Array,
    from: number,
    step: number,
    into: Int32Array,
  ): void {
    const { rankings } = this;
    this.ranks.pickAll(uniforms, from, step, into);
    if (this.options.similarity === 1) return;
    for (const cell of cells)
      if (rankings[cell] === undefined) rankings[cell] = this.drawRanking(cell);
    for (let at = 0; at < into.length; at++) into[at] = (rankings[cells[at]] as Ranking)[into[at]];
  }

  demand(requests: Float64Array, contentCount: number): Demand {
    const { weights } = this.ranks;
    const total = sum(weights);
    const pairsOfRanks =
      (from: number, to: number): DemandTail =>
      (visit) =>
        requests.forEach((count, cell) => {
          for (let rank = from; count > 0 && rank < to; rank++)
            visit(cell, this.contentAt(cell, rank), (count * weights[rank]) / total);
        });
    const builder = new DemandBuilder(requests.length);
    pairsOfRanks(0, this.headLength)((cell, content, weight) => builder.add(cell, content, weight));
    const head = builder.build(contentCount);
    if (this.headLength === weights.length) return head;
    return { ...head, tail: pairsOfRanks(this.headLength, weights.length) };
  }

  private contentAt(cell: number, rank: number): number {
    if (this.options.similarity === 1) return rank;
    return (this.rankings[cell] ??= this.drawRanking(cell))[rank];
  }

  private drawRanking(cell: number): Ranking {
    const random = this.streams('ranking', cell);
    const { length } = this.ranks.weights;
    const ranking = length <= 2 ** 16 ? new Uint16Array(length) : new Int32Array(length);
    const shuffled = new Int32Array(ranking.length);
    const { similarity } = this.options;
    // An inside-out Fisher-Yates shuffle of the ranks that are not kept. It takes a second number only
    // for those, and does so by arithmetic because the processor cannot predict which they are.
    for (let rank = 0, count = 0; rank < length;) {
      const uniforms = random.peek(DRAWS);
      let used = 0;
      for (; rank < length && used < DRAWS - 1; rank++) {
        const isShuffled = +(uniforms[used] >= similarity);
        shuffled[count] = ranking[rank] = rank;
        count += isShuffled;
        const other = rank + isShuffled * (shuffled[(uniforms[used + 1] * count) | 0] - rank);
        ranking[rank] = ranking[other];
        ranking[other] = rank;
        used += 1 + isShuffled;
      }
      random.skip(used);
    }
    return ranking;
  }
}

/** Each cell's row of a demand matrix. A cell with an empty row takes the sum of all rows. */
export class TabulatedPopularity implements Popularity {
  readonly coverage = 1;
  private readonly rows: readonly { contents: readonly number[]; choice: WeightedChoice }[];

  /** @param table Not all zero. */
  constructor(table: Demand, cellCount: number) {
    const byCell = Array.from({ length: cellCount }, () => new Map<number, number>());
    const overall = new Map<number, number>();
    forEachPair(table, (cell, content, weight) => {
      byCell[cell].set(content, weight);
      overall.set(content, (overall.get(content) ?? 0) + weight);
    });
    const rowOf = (weights: Map<number, number>): TabulatedPopularity['rows'][number] => ({
      contents: [...weights.keys()],
      choice: new WeightedChoice(Float64Array.from(weights.values())),
    });
    const fallback = rowOf(overall);
    this.rows = byCell.map((weights) => (weights.size > 0 ? rowOf(weights) : fallback));
  }

  pick(cell: number, first: number, second: number): number {
    const { contents, choice } = this.rows[cell];
    return contents[choice.pick(first, second)];
  }

  demand(requests: Float64Array, contentCount: number): Demand {
    const builder = new DemandBuilder(requests.length);
    this.rows.forEach(({ contents, choice: { weights } }, cell) => {
      const scale = requests[cell] / sum(weights);
      contents.forEach((content, index) => builder.add(cell, content, scale * weights[index]));
    });
    return builder.build(contentCount);
  }
}
