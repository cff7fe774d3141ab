import { sum } from '../../core/arrays.js';
import { formatDuration } from '../../core/units.js';
import type { Warning } from '../../core/warnings.js';
import { Delivery } from '../../model/delivery.js';
import type { Demand } from '../../model/demand.js';
import { planFills } from '../../placement/fill-plan.js';
import { playUntil, type Activity, type RequestRecord } from '../activity/activity.js';
import { openActivity } from '../activity/open.js';
import type { EpochEvent } from '../events.js';
import type { EpochSchedule, Experiment, PlacementPolicy } from '../experiment.js';
import { knownWith, solveChecked } from '../solving.js';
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
  /** Of the upcoming contents. */
  private readonly wasRequested: Uint8Array;
  private sparseWindows = 0;
  private requestsAway = 0;
  private readonly estimate: (counted: Demand, counts: RequestCounts) => Demand;
  private readonly delivery: Delivery;
  /** A second copy of the users' activity, which runs one window ahead. */
  private readonly preview?: Activity;

  constructor(
    private readonly experiment: Experiment,
    private readonly schedule: EpochSchedule,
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
    this.wasRequested = new Uint8Array(experiment.upcomingContents);
    this.estimate = estimator.create(policy, network.nodes.length);
    this.delivery = new Delivery(network, policy.delivery);
    if (estimator.window === 'coming') {
      const onRequest = (record: RequestRecord): void => this.count(record);
      this.preview = openActivity(experiment, replication, { onMove() {}, onRequest });
    }
  }

  onRequest(record: RequestRecord): void {
    if (record.cell !== record.home) this.requestsAway++;
    if (!this.preview) this.count(record);
  }

  async advance(activity: Activity): Promise<EpochEvent | undefined> {
    const { timetable, nextTime: time, next: epoch } = this;
    // The period that this epoch would place for is not part of the study.
    if (time >= this.experiment.horizon && activity.nextRequestTime() === Infinity) {
      this.nextTime = Infinity;
      return undefined;
    }
    // Users do nothing before this, so the epochs until then can be skipped.
    const quietUntil = Math.min(activity.nextMoveTime(), activity.nextRequestTime());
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

  /** The likely reason, should the policy have held nothing. */
  whyEmpty(): string | undefined {
    if (this.history.length === 0) return `it starts empty and ${this.noEpoch()}`;
    if (this.history.some(({ fills }) => fills > 0)) return 'no fill arrived before the end';
    if (this.experiment.outages.some(({ losesCache }) => losesCache))
      return 'its nodes were down at its epochs';
    return this.policy.fillBudget < Infinity ? 'no fill fitted its `fillBudget`' : undefined;
  }

  warnings(): Warning[] {
    const { history, sparseWindows, schedule, policy } = this;
    const warnings: Warning[] = [];
    if (schedule.isDefault) {
      const message =
        'With no `demand` to start from and no `epochs`, it starts empty and places anew every day, ' +
        'for the requests of the day before. To choose otherwise, add epochs: {every: 7d} or the like.';
      warnings.push({ kind: 'default-epochs', message });
    }
    if (history.length === 0 && this.experiment.hasDemand) {
      const message = `\`epochs\` has no effect, because ${this.noEpoch()}.`;
      warnings.push({ kind: 'no-effect', message });
    }
    if (
      history.length > 0 &&
      estimators[policy.estimator].bookTo === 'home' &&
      !this.requestsAway
    ) {
      const message =
        `The estimator ${policy.estimator} has no effect and equals window, because no request was ` +
        "made away from its user's home. It needs requests with users who move.";
      warnings.push({ kind: 'no-effect', message });
    }
    if (sparseWindows > 0) {
      const message =
        `Sparse windows: at ${sparseWindows} of ${history.length} epochs there were too ` +
        'few requests to rank contents, so placement follows chance. Try a longer epochs.every, ' +
        'the ewma estimator or epochs.shrink.';
      warnings.push({ kind: 'sparse-window', message });
    }
    return warnings;
  }

  private noEpoch(): string {
    const { start, end } = this.experiment;
    const first = this.timetable.timeOf(0);
    if (first < end) return 'no epoch had any requests to learn from';
    return (
      `the first epoch is due after ${formatDuration(first - start)}, and the requests end after ` +
      `${formatDuration(end - start)}. Set epochs: {every: ...} to less, without \`at\``
    );
  }

  private async place(
    counts: RequestCounts,
    [from, to]: readonly number[],
  ): Promise<{ fills: number; fillBytes: number }> {
    const { policy, experiment, fills } = this;
    const { network, sizes, stores } = this.world;
    const { listedContents } = experiment;
    const cellCount = network.nodes.length;
    const counted = counts.demand(this.knownContents);
    if (!this.preview && isTooSparse(counted, cellCount)) this.sparseWindows++;
    const estimated = this.estimate(counted, counts);
    const isReplay = experiment.workload.kind === 'replayed';
    const problem = {
      network,
      delivery: this.delivery,
      sizes: sizes.subarray(0, this.knownContents),
      isKnown: knownWith(experiment, (content) => this.wasRequested[content - listedContents] > 0),
      demand:
        policy.shrink > 0 ? shrinkTowardNetwork(estimated, cellCount, policy.shrink) : estimated,
      current: stores.holdings.toPlacement(),
      requestRate: isReplay ? counts.busyHour.rate(from, to) : experiment.requestRate(),
    };
    const { placement } = await solveChecked(policy, problem);
    const current = fills.keepOnly(placement, problem.current);
    const isInstant = policy.fill === 'instant';
    // A node that has lost its cache comes back empty, so nothing can appear in it meanwhile.
    const target = placement.map((contents, node) =>
      isInstant && this.world.availability.isErased(node) ? [] : contents,
    );
    const plan = planFills({ ...problem, current }, target, policy.fillBudget);
    if (isInstant) fills.applyAtOnce(plan);
    else fills.transfer(plan);
    const steps = plan.flat();
    return { fills: steps.length, fillBytes: sum(steps.map(({ content }) => sizes[content])) };
  }

  private count(record: RequestRecord): void {
    const upcoming = record.content - this.experiment.listedContents;
    if (upcoming >= 0 && upcoming < this.wasRequested.length) this.wasRequested[upcoming] = 1;
    this.counts.add(record);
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
