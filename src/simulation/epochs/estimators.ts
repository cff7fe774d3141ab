import { DemandBuilder, forEachPair, type Demand } from '../../model/demand.js';
import type { EpochOptions } from '../experiment.js';
import type { RequestCounts } from './request-counts.js';
import { spreadOverCells } from './spreading.js';

/** Turns the counts of one window after another into the demand to place for. */
type Estimate = (counted: Demand, counts: RequestCounts) => Demand;

interface Estimator {
  /** Whether it is given the window that ends at the epoch or the one that begins there. */
  readonly window: 'past' | 'coming';
  readonly bookTo: 'cell' | 'home';
  create(options: EpochOptions, cellCount: number): Estimate;
}

const asCounted = (): Estimate => (counted) => counted;

export const estimators = {
  window: { window: 'past', bookTo: 'cell', create: asCounted },
  ewma: { window: 'past', bookTo: 'cell', create: movingAverage },
  oracle: { window: 'coming', bookTo: 'cell', create: asCounted },
  home: { window: 'past', bookTo: 'home', create: asCounted },
  'mobility-aware': {
    window: 'past',
    bookTo: 'home',
    create: () => (byHome, counts) => spreadOverCells(byHome, counts.cellsByHome()),
  },
} satisfies Record<string, Estimator>;

export type EstimatorName = keyof typeof estimators;

/** A pair is forgotten once it weighs less than this share of one new request. */
const FORGOTTEN = 1e-3;

function movingAverage({ smoothing }: EpochOptions, cellCount: number): Estimate {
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
