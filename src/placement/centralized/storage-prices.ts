import { Cholesky } from './cholesky.js';
import { priceSets, surplusBuffer, type HolderSets, type ItemSets } from './holder-sets.js';
import type { Meter } from './meter.js';

/**
 * Prices per byte on each axis. With them every item picks its holders on its own, a set with a
 * chance in proportion to exp(surplus / temperature), and the nodes are just full on average.
 */
export interface Market {
  readonly prices: Float64Array;
  readonly temperature: number;
  /** Proven: no placement saves more. */
  readonly limit: number;
}

/** Sets whose surplus is this many temperatures below the best have no chance to speak of. */
const NEGLIGIBLE = 16;
const MOST_NEWTON_STEPS = 30;

/** The mean and the covariance of the bytes that some items, and the unused room, take per axis. */
export class Usage {
  readonly mean: Float64Array;
  readonly covariance: Float64Array;
  private readonly surpluses: Float64Array;
  private readonly together: Float64Array;

  /** Starts with the unused room alone, which is exponentially distributed. */
  constructor(
    sets: HolderSets,
    private readonly prices: Float64Array,
    private readonly temperature: number,
    private readonly meter: Meter,
  ) {
    const axes = prices.length;
    this.mean = prices.map((price, axis) => temperature / (price - sets.floorPrices[axis]));
    this.covariance = new Float64Array(axes * axes);
    this.mean.forEach((room, axis) => (this.covariance[axis * axes + axis] = room * room));
    this.surpluses = surplusBuffer(sets);
    this.together = new Float64Array(axes * axes);
  }

  /** @returns The item's best surplus, and the smooth stand-in for it. */
  add(item: ItemSets): [best: number, smooth: number] {
    const { surpluses, together, temperature, mean, covariance } = this;
    const { size, axes } = item;
    const best = priceSets(item, this.prices, surpluses);
    const count = axes.length;
    for (let set = 0; set < item.savings.length; set++) {
      const exponent = (surpluses[set] - best) / temperature;
      surpluses[set] = exponent < -NEGLIGIBLE ? 0 : Math.exp(exponent);
    }
    const mass = addUpByBits(surpluses, count, together);
    for (let a = 0; a < count; a++) {
      const chance = together[a * count + a] / mass;
      if (chance === 0) continue;
      mean[axes[a]] += size * chance;
      for (let b = a; b < count; b++) {
        const both = together[a * count + b] - chance * together[b * count + b];
        const term = (size * size * both) / mass;
        covariance[axes[a] * mean.length + axes[b]] += term;
        if (b > a) covariance[axes[b] * mean.length + axes[a]] += term;
      }
    }
    this.meter.work += 30 + 4 * item.savings.length;
    return [best, best + temperature * Math.log(mass)];
  }
}

/**
 * Writes into `together[a * count + b]`, for a <= b, the weight of the sets that have bits a and b.
 * Folding away one bit at a time takes a few steps per set, and uses up `weights`.
 * @returns The weight of all sets.
 */
function addUpByBits(weights: Float64Array, count: number, together: Float64Array): number {
  for (let b = count - 1; b >= 0; b--) {
    const withB = 1 << b;
    for (let set = 0; set < withB; set++) weights[set] += weights[withB + set];
    for (let a = b - 1; a >= 0; a--) {
      const withA = 1 << a;
      let both = 0;
      for (let set = withB; set < withB + withA; set++) {
        both += weights[withA + set];
        weights[set] += weights[withA + set];
      }
      together[a * count + b] = both;
    }
    together[b * count + b] = weights[withB];
  }
  return weights[0];
}

/** The market at `temperature`, by Newton's method on the smoothed limit, from the prices `start`. */
export function settle(
  sets: HolderSets,
  start: Float64Array,
  temperature: number,
  meter: Meter,
): Market {
  const { storage, floorPrices } = sets;
  const prices = start.map((price, axis) =>
    Math.max(price, floorPrices[axis] * (1 + 1e-9) + temperature / storage[axis]),
  );
  let point = evaluate(sets, prices, temperature, meter);
  for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
    const { usage, prices: from, smoothLimit } = point;
    const excess = usage.mean.map((bytes, axis) => bytes - storage[axis]);
    const direction = new Cholesky(usage.covariance, storage.length).solve(excess.slice());
    const decrement = direction.reduce((total, move, axis) => total + move * excess[axis], 0);
    if (!(decrement > 0.05)) break;
    for (let length = 1; point.prices === from; length /= 3) {
      if (length < 1e-9) return { prices: from, temperature, limit: point.limit };
      const moved = from.map((price, axis) =>
        Math.max(
          price + length * temperature * direction[axis],
          floorPrices[axis] * (1 + 1e-9) + (price - floorPrices[axis]) / 8,
        ),
      );
      const trial = evaluate(sets, moved, temperature, meter);
      if (trial.smoothLimit < smoothLimit) point = trial;
    }
  }
  return { prices: point.prices, temperature, limit: point.limit };
}

interface Point {
  readonly prices: Float64Array;
  readonly usage: Usage;
  readonly limit: number;
  readonly smoothLimit: number;
}

function evaluate(
  sets: HolderSets,
  prices: Float64Array,
  temperature: number,
  meter: Meter,
): Point {
  const usage = new Usage(sets, prices, temperature, meter);
  let limit = 0;
  let smoothLimit = 0;
  prices.forEach((price, axis) => {
    limit += price * sets.storage[axis];
    smoothLimit += price * sets.storage[axis];
    smoothLimit -= temperature * Math.log(price - sets.floorPrices[axis]);
  });
  for (const item of sets.items) {
    const [best, smooth] = usage.add(item);
    limit += best;
    smoothLimit += smooth;
  }
  return { prices, usage, limit, smoothLimit };
}
