import jStat from 'jstat';

/** A seeded sample from the right distribution fails one of these once in a thousand seeds. */
const LEVEL = 0.001;

/** Pearson's chi-squared test of counts against weights. */
export function fitsWeights(t, counts, weights, message) {
  const scale = jStat.sum(counts) / jStat.sum(weights);
  const statistic = jStat.sum(
    weights.map((w, index) => (counts[index] - scale * w) ** 2 / (scale * w)),
  );
  const chance = 1 - jStat.chisquare.cdf(statistic, weights.length - 1);
  t.ok(chance > LEVEL, `${message}: chi-squared p = ${chance}`);
}

/** The Kolmogorov-Smirnov test. */
export function fitsCdf(t, samples, cdf, message) {
  const sorted = Float64Array.from(samples).sort();
  const { length } = sorted;
  const gap = sorted.reduce(
    (most, x, i) => Math.max(most, cdf(x) - i / length, (i + 1) / length - cdf(x)),
    0,
  );
  t.ok(gap < Math.sqrt(-Math.log(LEVEL / 2) / (2 * length)), `${message}: largest gap ${gap}`);
}

/** How many of `items` fall under each index. */
export function countBy(items, length, indexOf = (item) => item) {
  const counts = new Array(length).fill(0);
  for (const item of items) counts[indexOf(item)]++;
  return counts;
}
