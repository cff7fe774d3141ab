import { sum } from '../../core/arrays.js';
import { formatDuration } from '../../core/units.js';
import type { Warning } from '../../core/warnings.js';
import { Delivery } from '../../model/delivery.js';
import type { Demand } from '../../model/demand.js';
import { planFills } from '../../placement/fill-plan.js';
import type { Solver } from '../../placement/problem.js';
import { playUntil, type Activity, type RequestRecord } from '../activity/activity.js';
import { openActivity } from '../activity/open.js';
import type { EventSource } from '../event-loop.js';
import type { EpochEvent } from '../events.js';
import type { EpochSchedule, Experiment, PlacementPolicy } from '../experiment.js';
import type { Recorder } from '../metrics/recorder.js';
import type { RunState } from '../run-state.js';
import { knownWith } from '../solving.js';
import { EpochTimes } from './epoch-times.js';
import { estimators } from './estimators.js';
import { Fills } from './fills.js';
import { RequestCounts } from './request-counts.js';
import { isTooSparse } from './sparseness.js';
import { shrinkTowardNetwork } from './spreading.js';

interface Run {
  readonly replication: number;
  readonly state: RunState;
  readonly solver: Solver;
  /** A user's, in place of the estimator's. */
  readonly estimate?: (counted: Demand) => Demand;
  readonly activity: Activity;
  readonly recorder: Recorder;
}

/** Counts requests in the period between two epochs, and at each one places contents anew. */
export class Epochs implements EventSource {
  readonly isIndependent = true;
  readonly history: EpochEvent[] = [];
  readonly fills: Fills;
  private readonly times: EpochTimes;
  private next = 0;
  private dueAt: number;
  private counts: RequestCounts;
  /** Contents are numbered by first request, so those known so far are the first so many. */
  private knownContents: number;
  /** Of the upcoming contents. */
  private readonly wasRequested: Uint8Array;
  private sparsePeriods = 0;
  private requestsAway = 0;
  private readonly estimate: (counted: Demand, counts: RequestCounts) => Demand;
  private readonly delivery: Delivery;
  /** A second copy of the users' activity, which runs one period ahead. */
  private readonly preview?: Activity;

  constructor(
    private readonly experiment: Experiment,
    private readonly policy: PlacementPolicy,
    private readonly schedule: EpochSchedule,
    private readonly run: Run,
  ) {
    const { network, start, zone } = experiment;
    const estimator = estimators[policy.estimator];
    this.times = new EpochTimes(schedule, start, zone);
    this.dueAt = this.times.timeOf(0);
    this.fills = new Fills(run.state, policy.hops, (bytes) => run.recorder.onFill(bytes));
    this.counts = this.noCounts();
    this.knownContents = experiment.listedContents;
    this.wasRequested = new Uint8Array(experiment.upcomingContents);
    this.estimate = run.estimate ?? estimator.create(policy, network.nodes.length);
    this.delivery = new Delivery(network, policy.delivery, policy.hops);
    if (estimator.period === 'coming') {
      const onRequest = (record: RequestRecord): void => this.count(record);
      this.preview = openActivity(experiment, run.replication, { onMove() {}, onRequest });
    }
  }

  onRequest(record: RequestRecord): void {
    if (record.cell !== record.home) this.requestsAway++;
    if (!this.preview) this.count(record);
  }

  nextTime(): number {
    return this.dueAt;
  }

  async advance(): Promise<void> {
    const { times, dueAt: time, next: epoch } = this;
    const { activity, recorder } = this.run;
    this.dueAt = Infinity;
    // The period that this epoch would place for is not part of the study.
    if (time >= this.experiment.horizon && activity.nextRequestTime() === Infinity) return;
    let period = [epoch === 0 ? this.experiment.start : times.timeOf(epoch - 1), time];
    if (this.preview) {
      period = [time, times.timeOf(epoch + 1)];
      playUntil(this.preview, time);
      this.takeCounts();
      playUntil(this.preview, period[1]);
    }
    // Users do nothing before this, so the epochs until then can be skipped.
    const quietUntil = this.policy.placesAtEveryEpoch
      ? time
      : Math.min(activity.nextMoveTime(), activity.nextRequestTime());
    if (quietUntil <= this.experiment.end) {
      this.next = Math.max(epoch + 1, times.lastBy(quietUntil));
      this.dueAt = times.timeOf(this.next);
    }
    const counts = this.takeCounts();
    if (counts.requests === 0 && (!this.policy.placesAtEveryEpoch || time > this.experiment.end))
      return;

    const event = { time, requests: counts.requests, ...(await this.place(counts, period)) };
    this.history.push(event);
    recorder.onEpoch(event);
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
    const { history, sparsePeriods, schedule, policy } = this;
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
      estimators[policy.estimator].countFor === 'home' &&
      !this.requestsAway
    ) {
      const message =
        `The estimator ${policy.estimator} has no effect and equals window, because no request was ` +
        "made away from its user's home. It needs requests with users who move.";
      warnings.push({ kind: 'no-effect', message });
    }
    if (sparsePeriods > 0) {
      const message =
        `Sparse windows: at ${sparsePeriods} of ${history.length} epochs there were too ` +
        'few requests to rank contents, so placement follows chance. Try a longer epochs.every, ' +
        'the ewma estimator or epochs.shrink.';
      warnings.push({ kind: 'sparse-window', message });
    }
    return warnings;
  }

  private noEpoch(): string {
    const { start, end } = this.experiment;
    const first = this.times.timeOf(0);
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
    const { network, sizes, storage } = this.run.state;
    const { listedContents } = experiment;
    const cellCount = network.nodes.length;
    const counted = counts.demand(this.knownContents);
    const isEmpty = counts.requests === 0;
    if (!this.preview && !isEmpty && isTooSparse(counted, cellCount)) this.sparsePeriods++;
    const estimated = isEmpty ? counted : this.estimate(counted, counts);
    const isReplay = experiment.workload.kind === 'replayed';
    const problem = {
      network,
      delivery: this.delivery,
      sizes: sizes.subarray(0, this.knownContents),
      isKnown: knownWith(experiment, (content) => this.wasRequested[content - listedContents] > 0),
      demand:
        policy.shrink > 0 && !isEmpty
          ? shrinkTowardNetwork(estimated, cellCount, policy.shrink)
          : estimated,
      current: storage.holdings.toPlacement(),
      requestRate: isReplay ? counts.busyHour.rate(from, to) : experiment.requestRate(),
    };
    const { placement } = await this.run.solver(problem);
    const current = fills.keepOnly(placement, problem.current);
    const isInstant = policy.fill === 'instant';
    // A node that has lost its cache comes back empty, so nothing can appear in it meanwhile.
    const target = placement.map((contents, node) =>
      isInstant && this.run.state.outages.isErased(node) ? [] : contents,
    );
    const plan = planFills({ ...problem, current }, target, policy.fillBudget);
    if (isInstant) fills.applyAtOnce(plan);
    else fills.start(plan);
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
    const { countFor } = estimators[this.policy.estimator];
    return new RequestCounts(this.experiment.network.nodes.length, countFor);
  }
}
