import { sum } from '../../core/arrays.js';
import { Delivery } from '../../model/delivery.js';
import type { Demand } from '../../model/demand.js';
import { planFills } from '../../placement/fill-plan.js';
import { playUntil, type Activity, type RequestRecord } from '../activity/activity.js';
import { openActivity } from '../activity/open.js';
import type { EpochEvent } from '../events.js';
import type { EpochSchedule, Experiment, PlacementPolicy } from '../experiment.js';
import type { RunWarning } from '../metrics/figures.js';
import { solveChecked } from '../solving.js';
import type { World } from '../world.js';
import { estimators } from './estimators.js';
import { Fills } from './fills.js';
import { RequestCounts } from './request-counts.js';
import { isTooSparse } from './sparseness.js';
import { shrinkTowardNetwork } from './spreading.js';
import { Timetable } from './timetable.js';

/** Learns demand between epochs, and at each one places contents anew. */
export class Epochs {
  nextTime: number;
  readonly history: EpochEvent[] = [];
  readonly fills: Fills;
  private readonly timetable: Timetable;
  private next = 0;
  private counts: RequestCounts;
  /** Contents are numbered by first request, so those known so far are the first so many. */
  private knownContents: number;
  private sparseWindows = 0;
  private readonly estimate: (counted: Demand, counts: RequestCounts) => Demand;
  private readonly delivery: Delivery;
  /** A second copy of the users' activity, which runs one window ahead. */
  private readonly preview?: Activity;

  constructor(
    private readonly experiment: Experiment,
    schedule: EpochSchedule,
    private readonly policy: PlacementPolicy,
    replication: number,
    private readonly world: World,
    onFilled: (bytes: number) => void,
  ) {
    const { network, start, zone } = experiment;
    const estimator = estimators[policy.estimator];
    this.timetable = new Timetable(schedule, start, zone);
    this.nextTime = this.timetable.timeOf(0);
    this.fills = new Fills(world, onFilled);
    this.counts = this.noCounts();
    this.knownContents = experiment.listedContents;
    this.estimate = estimator.create(policy, network.nodes.length);
    this.delivery = new Delivery(network, policy.delivery);
    if (estimator.window === 'coming') {
      const onRequest = (record: RequestRecord): void => this.counts.add(record);
      this.preview = openActivity(experiment, replication, { onMove() {}, onRequest });
    }
  }

  onRequest(record: RequestRecord): void {
    if (!this.preview) this.counts.add(record);
  }

  /** @param quietUntil Users do nothing before this, so the epochs until then can be skipped. */
  async advance(quietUntil: number): Promise<EpochEvent | undefined> {
    const { timetable, nextTime: time, next: epoch } = this;
    let window = [epoch === 0 ? this.experiment.start : timetable.timeOf(epoch - 1), time];
    if (this.preview) {
      window = [time, timetable.timeOf(epoch + 1)];
      playUntil(this.preview, time);
      this.takeCounts();
      playUntil(this.preview, window[1]);
    }
    const isLast = quietUntil > this.experiment.end;
    this.next = isLast ? Infinity : Math.max(epoch + 1, timetable.lastBy(quietUntil));
    this.nextTime = isLast ? Infinity : timetable.timeOf(this.next);
    const counts = this.takeCounts();
    if (counts.requests === 0) return undefined;

    const event = { time, requests: counts.requests, ...(await this.place(counts, window)) };
    this.history.push(event);
    return event;
  }

  warnings(): RunWarning[] {
    if (this.sparseWindows === 0) return [];
    const message =
      `Sparse windows: at ${this.sparseWindows} of ${this.history.length} epochs there were too ` +
      'few requests to rank contents, so placement follows chance. Try a longer epochs.every, ' +
      'the ewma estimator or epochs.shrink.';
    return [{ kind: 'sparse-window', message }];
  }

  private async place(
    counts: RequestCounts,
    [from, to]: readonly number[],
  ): Promise<{ fills: number; fillBytes: number }> {
    const { policy, experiment, fills } = this;
    const { network, sizes, stores } = this.world;
    const cellCount = network.nodes.length;
    const counted = counts.demand(this.knownContents);
    if (!this.preview && isTooSparse(counted, cellCount)) this.sparseWindows++;
    const estimated = this.estimate(counted, counts);
    const isReplay = experiment.workload.kind === 'replayed';
    const problem = {
      network,
      delivery: this.delivery,
      sizes: sizes.subarray(0, this.knownContents),
      demand:
        policy.shrink > 0 ? shrinkTowardNetwork(estimated, cellCount, policy.shrink) : estimated,
      current: stores.holdings.toPlacement(),
      requestRate: isReplay ? counts.busyHour.rate(from, to) : experiment.requestRate(),
    };
    const { placement } = await solveChecked(policy, problem);
    const current = fills.keepOnly(placement, problem.current);
    const plan = planFills({ ...problem, current }, placement, policy.fillBudget);
    if (policy.fill === 'instant') fills.applyAtOnce(plan);
    else fills.transfer(plan);
    const steps = plan.flat();
    return { fills: steps.length, fillBytes: sum(steps.map(({ content }) => sizes[content])) };
  }

  private takeCounts(): RequestCounts {
    const { counts } = this;
    this.knownContents = Math.max(this.knownContents, counts.contentCount);
    if (counts.requests > 0) this.counts = this.noCounts();
    return counts;
  }

  private noCounts(): RequestCounts {
    const { bookTo } = estimators[this.policy.estimator];
    return new RequestCounts(this.experiment.network.nodes.length, bookTo);
  }
}
