import { sum } from '../../core/arrays.js';
import { scramble } from '../../core/integers.js';
import { DemandBuilder, forEachPair, placeTotals, type Demand } from '../../model/demand.js';
import type { Network } from '../../model/network.js';
import type { Random } from '../../core/random.js';

/**
 * Follow the perturbed leader (Kalai and Vempala, 2005): the counts of all time, plus normal noise.
 * For a place with t requests its deviation is the root of t / C, over the fourth root of 4 pi ln N,
 * where a node has room for C of the N contents. A pair keeps its draw, so noise causes few fills.
 */
export class PerturbedCounts {
  private readonly counts: DemandBuilder;
  private readonly salt: number;

  constructor(
    private readonly placeCount: number,
    private readonly network: Network,
    private readonly sizes: Float64Array,
    random: Random,
  ) {
    this.counts = new DemandBuilder(placeCount);
    this.salt = random.integer(2 ** 32);
  }

  estimate(counted: Demand): Demand {
    const contentCount = counted.starts.length - 1;
    forEachPair(counted, (place, content, count) => this.counts.add(place, content, count));
    const counts = this.counts.build(contentCount);
    const scale = this.noiseScale(counts);
    const deviations = placeTotals(counts, this.placeCount).map(
      (total) => scale * Math.sqrt(total),
    );
    const perturbed = new DemandBuilder(this.placeCount);
    forEachPair(counts, (place, content, count) => {
      const noise = deviations[place] * this.normalOf(place, content);
      perturbed.add(place, content, Math.max(0, count + noise));
    });
    const demand = perturbed.build(contentCount);
    return demand.total > 0 ? demand : counts;
  }

  /** It goes by the contents requested so far, since the others may have yet to appear. */
  private noiseScale({ starts }: Demand): number {
    const seen = this.sizes
      .subarray(0, starts.length - 1)
      .filter((_, content) => starts[content] < starts[content + 1]);
    const storages = this.network.nodes.map(({ storage }) => storage).filter(Boolean);
    const room = sum(storages) / storages.length / (sum(seen) / seen.length);
    return (
      (4 * Math.PI * Math.log(Math.max(2, seen.length))) ** -0.25 / Math.sqrt(room > 1 ? room : 1)
    );
  }

  /** The Box-Muller transform of two hashes. */
  private normalOf(place: number, content: number): number {
    const hash = scramble(scramble(this.salt + scramble(place)) ^ content);
    const [first, second] = [hash, scramble(hash + 1)].map((bits) => (bits >>> 0) / 2 ** 32);
    return Math.sqrt(-2 * Math.log(1 - first)) * Math.cos(2 * Math.PI * second);
  }
}
