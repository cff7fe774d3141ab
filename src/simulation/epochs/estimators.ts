import { DemandBuilder, forEachPair, type Demand } from '../../model/demand.js';
import type { RequestCounts } from './request-counts.js';
import { spreadOverCells } from './spreading.js';

export interface EstimatorOptions {
  /** The weight of the newest period in `ewma`. */
  readonly smoothing: number;
}

/** Turns the counts of one period between epochs after another into the demand to place for. */
type Estimate = (counted: Demand, counts: RequestCounts) => Demand;

interface Estimator {
  /** Whether it is given the period that ends at the epoch or the one that begins there. */
  readonly period: 'past' | 'coming';
  readonly countFor: 'cell' | 'home';
  create(options: EstimatorOptions, cellCount: number): Estimate;
}

const asCounted = (): Estimate => (counted) => counted;

export const estimators = {
  window: { period: 'past', countFor: 'cell', create: asCounted },
  ewma: { period: 'past', countFor: 'cell', create: movingAverage },
  oracle: { period: 'coming', countFor: 'cell', create: asCounted },
  home: { period: 'past', countFor: 'home', create: asCounted },
  'mobility-aware': {
    period: 'past',
    countFor: 'home',
    create: () => (byHome, counts) => spreadOverCells(byHome, counts.cellsByHome()),
  },
} satisfies Record<string, Estimator>;

export type EstimatorName = keyof typeof estimators;

/** A pair is forgotten once it weighs less than this share of one new request. */
const FORGOTTEN = 1e-3;

function movingAverage({ smoothing }: EstimatorOptions, cellCount: number): Estimate {
  let average: Demand | undefined;
  return (counted) => {
    if (!average) return (average = counted);
    const builder = new DemandBuilder(cellCount);
    forEachPair(average, (cell, content, weight) => {
      const faded = (1 - smoothing) * weight;
      if (faded >= FORGOTTEN * smoothing) builder.add(cell, content, faded);
    });
    forEachPair(counted, (cell, content, count) => builder.add(cell, content, smoothing * count));
    return (average = builder.build(counted.starts.length - 1));
  };
}
