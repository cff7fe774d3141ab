import type { Streams } from '../../core/random.js';
import { DemandBuilder, forEachPair, type Demand } from '../../model/demand.js';
import type { Network } from '../../model/network.js';
import type { EstimatorChoice } from './estimator-choice.js';
import { AdaptiveEstimator } from './adaptive/adaptive.js';
import { PerturbedCounts } from './perturbed.js';
import type { CountFor, RequestCounts } from './request-counts.js';
import { spreadOverCells } from './spreading.js';

export interface EstimatorOptions {
  /** The weight of the newest period in `ewma`. */
  readonly smoothing: number;
}

export interface EstimatorContext {
  readonly placeCount: number;
  readonly network: Network;
  /** Of the whole catalogue, so only those of requested contents may be read. */
  readonly sizes: Float64Array;
  readonly streams: Streams;
}

/**
 * Turns the counts of one period between epochs after another into the demand to place for. With a
 * `choice` that is a forecast in requests per period, against which the cost of fills is weighed.
 */
export type Estimate = (
  counted: Demand,
  counts: RequestCounts,
) => Demand & { readonly choice?: EstimatorChoice };

export interface Estimator {
  /**
   * Whether it is given the period that ends at the epoch or the one that begins there. One for the
   * `whole` run places once, at the start, and has no epochs.
   */
  readonly period: 'past' | 'coming' | 'whole';
  readonly countFor: CountFor;
  /** Whether it keeps all past periods, so that a sparse one does no harm. */
  readonly keepsAll?: boolean;
  /** Whether each pair's estimate follows from its own counts, so that places may be radio zones. */
  readonly isPerPair?: boolean;
  create(options: EstimatorOptions, context: EstimatorContext): Estimate;
}

const asCounted = (): Estimate => (counted) => counted;

const table = {
  window: { period: 'past', countFor: 'cell', isPerPair: true, create: asCounted },
  ewma: { period: 'past', countFor: 'cell', isPerPair: true, create: movingAverage },
  oracle: { period: 'coming', countFor: 'cell', isPerPair: true, create: asCounted },
  home: { period: 'past', countFor: 'home', create: asCounted },
  'mobility-aware': {
    period: 'past',
    countFor: 'home',
    create: () => (byHome, counts) => spreadOverCells(byHome, counts.cellsByHome()),
  },
  adaptive: {
    period: 'past',
    countFor: 'both',
    keepsAll: true,
    create(_options, { placeCount }) {
      const estimator = new AdaptiveEstimator(placeCount);
      return (counted, counts) => estimator.estimate(counted, counts);
    },
  },
  perturbed: {
    period: 'past',
    countFor: 'cell',
    keepsAll: true,
    create(_options, { placeCount, network, sizes, streams }) {
      const estimator = new PerturbedCounts(placeCount, network, sizes, streams('perturbation'));
      return (counted) => estimator.estimate(counted);
    },
  },
  hindsight: { period: 'whole', countFor: 'cell', create: asCounted },
} satisfies Record<string, Estimator>;

export type EstimatorName = keyof typeof table;
export const estimators: Readonly<Record<EstimatorName, Estimator>> = table;

/** A pair is forgotten once it weighs less than this share of one new request. */
const FORGOTTEN = 1e-3;

function movingAverage(
  { smoothing }: EstimatorOptions,
  { placeCount }: EstimatorContext,
): Estimate {
  let average: Demand | undefined;
  return (counted) => {
    if (!average) return (average = counted);
    const builder = new DemandBuilder(placeCount);
    forEachPair(average, (cell, content, weight) => {
      const faded = (1 - smoothing) * weight;
      if (faded >= FORGOTTEN * smoothing) builder.add(cell, content, faded);
    });
    forEachPair(counted, (cell, content, count) => builder.add(cell, content, smoothing * count));
    return (average = builder.build(counted.starts.length - 1));
  };
}
