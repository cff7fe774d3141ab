import { Cholesky } from './cholesky.js';
import { reducedProfits, profitBuffer, type HolderSets, type ItemSets } from './holder-sets.js';
import type { WorkCounter } from './work-counter.js';

/**
 * A solution of the Lagrangian dual with one multiplier per node's storage constraint. The problem
 * then separates by item: each takes the set of holders with the greatest reduced profit.
 *
 * That maximum is smoothed to a log-sum-exp (Nesterov, "Smooth minimization of non-smooth
 * functions", Mathematical Programming, 2005), so an item takes a set with a chance in proportion
 * to exp(reduced profit / temperature). At the smoothed optimum the nodes are just full on average.
 */
export interface StorageDual {
  readonly multipliers: Float64Array;
  readonly temperature: number;
  /** Proven: no placement saves more. */
  readonly upperBound: number;
}

/** Sets whose reduced profit is this many temperatures below the best count as impossible. */
const NEGLIGIBLE = 16;
const MAX_NEWTON_STEPS = 30;

/**
 * The mean and the covariance of the bytes that some items, and the unused room, take per axis.
 * They give the smoothed dual's gradient and Hessian.
 */
export class StorageUsage {
  readonly mean: Float64Array;
  readonly covariance: Float64Array;
  private readonly profits: Float64Array;
  private readonly jointWeights: Float64Array;

  /** Starts with the unused room alone: the term of the log barrier on `minMultipliers`. */
  constructor(
    sets: HolderSets,
    private readonly multipliers: Float64Array,
    private readonly temperature: number,
    private readonly counter: WorkCounter,
  ) {
    const axes = multipliers.length;
    this.mean = multipliers.map(
      (multiplier, axis) => temperature / (multiplier - sets.minMultipliers[axis]),
    );
    this.covariance = new Float64Array(axes * axes);
    this.mean.forEach((room, axis) => (this.covariance[axis * axes + axis] = room * room));
    this.profits = profitBuffer(sets);
    this.jointWeights = new Float64Array(axes * axes);
  }

  /** @returns The item's greatest reduced profit, and its log-sum-exp. */
  add(item: ItemSets): [best: number, smooth: number] {
    const { profits, jointWeights, temperature, mean, covariance } = this;
    const { size, axes } = item;
    const best = reducedProfits(item, this.multipliers, profits);
    const count = axes.length;
    for (let set = 0; set < item.savings.length; set++) {
      const exponent = (profits[set] - best) / temperature;
      profits[set] = exponent < -NEGLIGIBLE ? 0 : Math.exp(exponent);
    }
    const mass = sumByBitPairs(profits, count, jointWeights);
    for (let a = 0; a < count; a++) {
      const chance = jointWeights[a * count + a] / mass;
      if (chance === 0) continue;
      mean[axes[a]] += size * chance;
      for (let b = a; b < count; b++) {
        const both = jointWeights[a * count + b] - chance * jointWeights[b * count + b];
        const term = (size * size * both) / mass;
        covariance[axes[a] * mean.length + axes[b]] += term;
        if (b > a) covariance[axes[b] * mean.length + axes[a]] += term;
      }
    }
    this.counter.work += 30 + 4 * item.savings.length;
    return [best, best + temperature * Math.log(mass)];
  }
}

/**
 * Writes into `jointWeights[a * count + b]`, for a <= b, the weight of the sets that have bits a
 * and b. Summing out one bit at a time takes a few steps per set, and overwrites `weights`.
 * @returns The weight of all sets.
 */
function sumByBitPairs(weights: Float64Array, count: number, jointWeights: Float64Array): number {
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
      jointWeights[a * count + b] = both;
    }
    jointWeights[b * count + b] = weights[withB];
  }
  return weights[0];
}

/** Minimises the smoothed dual by damped Newton steps, from the multipliers `start`. */
export function solveStorageDual(
  sets: HolderSets,
  start: Float64Array,
  temperature: number,
  counter: WorkCounter,
): StorageDual {
  const { storage, minMultipliers } = sets;
  const multipliers = start.map((multiplier, axis) =>
    Math.max(multiplier, minMultipliers[axis] * (1 + 1e-9) + temperature / storage[axis]),
  );
  let point = evaluate(sets, multipliers, temperature, counter);
  for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
    const { usage, multipliers: from, smoothedBound } = point;
    const excess = usage.mean.map((bytes, axis) => bytes - storage[axis]);
    const direction = new Cholesky(usage.covariance, storage.length).solve(excess.slice());
    const decrement = direction.reduce((total, move, axis) => total + move * excess[axis], 0);
    if (!(decrement > 0.05)) break;
    for (let length = 1; point.multipliers === from; length /= 3) {
      if (length < 1e-9) return { multipliers: from, temperature, upperBound: point.upperBound };
      const moved = from.map((multiplier, axis) =>
        Math.max(
          multiplier + length * temperature * direction[axis],
          minMultipliers[axis] * (1 + 1e-9) + (multiplier - minMultipliers[axis]) / 8,
        ),
      );
      const trial = evaluate(sets, moved, temperature, counter);
      if (trial.smoothedBound < smoothedBound) point = trial;
    }
  }
  return { multipliers: point.multipliers, temperature, upperBound: point.upperBound };
}

interface Iterate {
  readonly multipliers: Float64Array;
  readonly usage: StorageUsage;
  readonly upperBound: number;
  readonly smoothedBound: number;
}

function evaluate(
  sets: HolderSets,
  multipliers: Float64Array,
  temperature: number,
  counter: WorkCounter,
): Iterate {
  const usage = new StorageUsage(sets, multipliers, temperature, counter);
  let upperBound = 0;
  let smoothedBound = 0;
  multipliers.forEach((multiplier, axis) => {
    upperBound += multiplier * sets.storage[axis];
    smoothedBound += multiplier * sets.storage[axis];
    smoothedBound -= temperature * Math.log(multiplier - sets.minMultipliers[axis]);
  });
  for (const item of sets.items) {
    const [best, smooth] = usage.add(item);
    upperBound += best;
    smoothedBound += smooth;
  }
  return { multipliers, usage, upperBound, smoothedBound };
}
