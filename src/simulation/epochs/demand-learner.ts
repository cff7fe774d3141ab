import type { Demand } from '../../model/demand.js';
import type { Association } from '../../model/zones.js';
import type { Problem } from '../../placement/problem.js';
import type { RequestRecord } from '../activity/activity.js';
import type { EstimatorChoice } from './estimator-choice.js';
import type { EpochOptions, Experiment } from '../experiment.js';
import { knownWith } from '../solving.js';
import { estimators, type Estimate, type Estimator, type EstimatorContext } from './estimators.js';
import { RequestCounts } from './request-counts.js';
import { isTooSparse } from './sparseness.js';
import { shrinkTowardNetwork } from './spreading.js';
import { ZoneCounts } from './zone-counts.js';

/** Counts each period's requests, and turns them into the demand to place for. */
export class DemandLearner {
  readonly estimator: Estimator;
  sparsePeriods = 0;
  requestsAway = 0;
  private counts: RequestCounts;
  /** Contents are numbered by first request, so those known so far are the first so many. */
  private knownContents: number;
  /** Of the upcoming contents. */
  private readonly wasRequested: Uint8Array;
  private readonly estimate: Estimate;
  private readonly zones?: ZoneCounts;
  private readonly estimatesByZone: boolean;

  constructor(
    private readonly experiment: Experiment,
    private readonly options: EpochOptions & { readonly association: Association },
    private readonly context: EstimatorContext,
    ownEstimate?: Estimate,
  ) {
    this.estimator = estimators[options.estimator];
    this.counts = this.noCounts();
    this.knownContents = experiment.listedContents;
    this.wasRequested = new Uint8Array(experiment.upcomingContents);
    this.estimate = ownEstimate ?? this.estimator.create(options, context);
    this.estimatesByZone = !!this.estimator.isPerPair && !ownEstimate && options.shrink === 0;
    if (options.association === 'holder')
      this.zones = new ZoneCounts(experiment.network, this.estimatesByZone);
  }

  /** Takes only what the warnings need. */
  notice({ cell, home }: RequestRecord): void {
    if (cell !== home) this.requestsAway++;
  }

  count(record: RequestRecord): void {
    this.notice(record);
    const upcoming = record.content - this.experiment.listedContents;
    if (upcoming >= 0 && upcoming < this.wasRequested.length) this.wasRequested[upcoming] = 1;
    this.counts.add(record);
    this.zones?.add(record);
  }

  /** Ends a period. */
  takeCounts(): RequestCounts {
    const { counts } = this;
    this.knownContents = Math.max(this.knownContents, counts.contentCount);
    if (counts.requests > 0) this.counts = this.noCounts();
    this.zones?.endPeriod();
    return counts;
  }

  /** What a policy may know of the contents by now. */
  catalogue(): Pick<Problem, 'sizes' | 'isKnown'> {
    const { experiment, wasRequested } = this;
    return {
      sizes: experiment.catalogue.sizes.subarray(0, this.knownContents),
      isKnown: knownWith(
        experiment,
        (content) => wasRequested[content - experiment.listedContents] > 0,
      ),
    };
  }

  learn(counts: RequestCounts): { demand: Demand; choice?: EstimatorChoice } {
    const { period, keepsAll } = this.estimator;
    const { placeCount } = this.context;
    const { shrink } = this.options;
    const counted = counts.demand(this.knownContents);
    if (counts.requests === 0) return { demand: counted };
    if (period === 'past' && !keepsAll && isTooSparse(counted, placeCount)) this.sparsePeriods++;
    const { zones } = this;
    if (zones && this.estimatesByZone)
      return {
        demand: zones.estimated(this.knownContents, (pairs) => this.estimate(pairs, counts)),
      };
    const { choice, ...estimated } = this.estimate(counted, counts);
    const byCell = shrink > 0 ? shrinkTowardNetwork(estimated, placeCount, shrink) : estimated;
    return { demand: zones?.spread(byCell) ?? byCell, choice };
  }

  private noCounts(): RequestCounts {
    return new RequestCounts(this.context.placeCount, this.estimator.countFor);
  }
}
