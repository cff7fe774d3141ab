import { sum } from '../core/arrays.js';
import { WeightedChoice } from '../core/distributions.js';
import type { Random, Streams } from '../core/random.js';
import { DemandBuilder, forEachPair, type Demand } from '../model/demand.js';

/** Per cell, the distribution of requests over the contents. */
export interface Popularity {
  draw(cell: number, random: Random): number;
  /** The demand of cells that make `requests[cell]` requests each. */
  demand(requests: Float64Array, contentCount: number): ExpectedDemand;
}

interface ExpectedDemand {
  readonly demand: Demand;
  /** The share of requests that it covers; below 1 where each cell's tail had to be cut. */
  readonly coverage: number;
}

/** The most (cell, content) pairs that an expected or estimated demand is spread over. */
export const MAX_SPREAD_PAIRS = 4_000_000;

interface ZipfOptions {
  /** The content at rank r is requested in proportion to r^-exponent. */
  readonly exponent: number;
  /** The chance that a content keeps its catalogue rank in a cell; the others are shuffled. */
  readonly similarity: number;
}

/** Contents by rank, in the narrowest type: with many cells these fill the processor's cache. */
type Ranking = Uint16Array | Int32Array;

/**
 * Independent requests by Zipf's law (Breslau et al., "Web caching and Zipf-like distributions",
 * INFOCOM 1999). Every cell has the same exponent, over a ranking of its own.
 */
export class ZipfPopularity implements Popularity {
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
    this.rankings = new Array<undefined>(cellCount).fill(undefined);
  }

  draw(cell: number, random: Random): number {
    return this.contentAt(cell, this.ranks.sample(random));
  }

  demand(requests: Float64Array, contentCount: number): ExpectedDemand {
    const { weights } = this.ranks;
    const total = sum(weights);
    const head = weights.subarray(0, Math.ceil(MAX_SPREAD_PAIRS / requests.length));
    const builder = new DemandBuilder(requests.length);
    requests.forEach((count, cell) => {
      if (count === 0) return;
      head.forEach((weight, rank) =>
        builder.add(cell, this.contentAt(cell, rank), (count * weight) / total),
      );
    });
    return { demand: builder.build(contentCount), coverage: sum(head) / total };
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
    // An inside-out Fisher-Yates shuffle of the ranks that are not kept.
    for (let rank = 0, count = 0; rank < ranking.length; rank++) {
      ranking[rank] = rank;
      if (random.next() < this.options.similarity) continue;
      shuffled[count++] = rank;
      const other = shuffled[random.integer(count)];
      ranking[rank] = ranking[other];
      ranking[other] = rank;
    }
    return ranking;
  }
}

/** Each cell's row of a demand matrix. A cell with an empty row takes the sum of all rows. */
export class TabulatedPopularity implements Popularity {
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

  draw(cell: number, random: Random): number {
    const { contents, choice } = this.rows[cell];
    return contents[choice.sample(random)];
  }

  demand(requests: Float64Array, contentCount: number): ExpectedDemand {
    const builder = new DemandBuilder(requests.length);
    this.rows.forEach(({ contents, choice: { weights } }, cell) => {
      const scale = requests[cell] / sum(weights);
      contents.forEach((content, index) => builder.add(cell, content, scale * weights[index]));
    });
    return { demand: builder.build(contentCount), coverage: 1 };
  }
}
