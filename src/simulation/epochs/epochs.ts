import { sum } from '../../core/arrays.js';
import { Delivery } from '../../model/delivery.js';
import type { Placement } from '../../model/placement.js';
import { planFills, type FillPlan } from '../../placement/fill-plan.js';
import type { Problem, Solver } from '../../placement/problem.js';
import { playUntil, type Activity, type RequestRecord } from '../activity/activity.js';
import { openActivity } from '../activity/open.js';
import type { EventSource } from '../event-loop.js';
import type { EpochEvent } from '../events.js';
import type { EpochSchedule, Experiment, PlacementPolicy } from '../experiment.js';
import type { Recorder } from '../metrics/recorder.js';
import type { Reserve } from '../reserve/reserve.js';
import { withoutReserve } from '../reserve/split.js';
import type { RunContext } from '../run-context.js';
import type { RunState } from '../run-state.js';
import { DemandLearner } from './demand-learner.js';
import { EpochTimes } from './epoch-times.js';
import type { EpochOutcome } from './epoch-warnings.js';
import type { Estimate } from './estimators.js';
import { withFillCost } from './fill-cost.js';
import { Fills } from './fills.js';
import type { RequestCounts } from './request-counts.js';

interface Run {
  readonly context: RunContext;
  readonly state: RunState;
  readonly solver: Solver;
  /** A user's, in place of the estimator's. */
  readonly estimate?: Estimate;
  readonly delivery: Delivery;
  readonly reserve?: Reserve;
  readonly activity: Activity;
  readonly recorder: Recorder;
}

type EpochProblem = Problem & { readonly current: Placement };

/** At each epoch, places contents anew for the demand that has been learnt. */
export class Epochs implements EventSource {
  readonly history: EpochEvent[] = [];
  readonly fills: Fills;
  private readonly times: EpochTimes;
  private next = 0;
  private dueAt: number;
  private readonly learner: DemandLearner;
  /** A second copy of the users' activity, which runs one period ahead. */
  private readonly preview?: Activity;

  constructor(
    private readonly experiment: Experiment,
    private readonly policy: PlacementPolicy,
    schedule: EpochSchedule,
    private readonly run: Run,
  ) {
    const { network, catalogue, start, zone } = experiment;
    const { streams, replication } = run.context;
    this.times = new EpochTimes(schedule, start, zone);
    this.dueAt = this.times.timeOf(0);
    this.fills = new Fills(run.state, policy.hops, {
      needsRoom: (node, bytes) => run.reserve?.makeRoom(node, bytes),
      onFilled: (bytes) => run.recorder.onFill(bytes),
    });
    const placeCount = run.delivery.places.length;
    const context = { placeCount, network, sizes: catalogue.sizes, streams };
    this.learner = new DemandLearner(experiment, policy, context, run.estimate);
    if (this.learner.estimator.period === 'coming') {
      const onRequest = (record: RequestRecord): void => this.learner.count(record);
      this.preview = openActivity(experiment, replication, { onMove() {}, onRequest });
    }
  }

  onRequest(record: RequestRecord): void {
    if (this.preview) return;
    // No epoch will ask for the counts of the last period.
    if (this.dueAt > this.experiment.horizon) this.learner.notice(record);
    else this.learner.count(record);
  }

  nextTime(): number {
    return this.dueAt;
  }

  async advance(): Promise<void> {
    const { times, learner, dueAt: time, next: epoch } = this;
    const { activity, recorder } = this.run;
    const { placesAtEveryEpoch } = this.policy;
    this.dueAt = Infinity;
    // The period that this epoch would place for is not part of the study.
    if (time >= this.experiment.horizon && activity.nextRequestTime() === Infinity) return;
    let period = [epoch === 0 ? this.experiment.start : times.timeOf(epoch - 1), time];
    if (this.preview) {
      period = [time, times.timeOf(epoch + 1)];
      playUntil(this.preview, time);
      learner.takeCounts();
      playUntil(this.preview, period[1]);
    }
    // Users do nothing before this, so the epochs until then can be skipped.
    const quietUntil = placesAtEveryEpoch
      ? time
      : Math.min(activity.nextMoveTime(), activity.nextRequestTime());
    if (quietUntil <= this.experiment.end) {
      this.next = Math.max(epoch + 1, times.lastBy(quietUntil));
      this.dueAt = times.timeOf(this.next);
    }
    const counts = learner.takeCounts();
    if (counts.requests === 0 && (!placesAtEveryEpoch || time > this.experiment.end)) return;

    const event = { time, requests: counts.requests, ...(await this.place(counts, period)) };
    this.history.push(event);
    recorder.onEpoch(event);
  }

  outcome(): EpochOutcome {
    const { experiment, policy, history, learner } = this;
    return { experiment, policy, history, learner, firstTime: this.times.timeOf(0) };
  }

  private async place(
    counts: RequestCounts,
    [from, to]: readonly number[],
  ): Promise<Omit<EpochEvent, 'time' | 'requests'>> {
    const { policy, experiment, learner } = this;
    const { state, reserve, solver } = this.run;
    const { demand, choice } = learner.learn(counts);
    const delivery = demand.zones
      ? new Delivery(state.network, policy.delivery, policy.hops, demand.zones)
      : this.run.delivery;
    const held = state.storage.holdings.toPlacement();
    const isReplay = experiment.workload.kind === 'replayed';
    const problem = {
      network: withoutReserve(state.network, policy.reserve),
      delivery,
      ...learner.catalogue(),
      demand: choice ? withFillCost(demand, held, delivery.places.length, choice.memory) : demand,
      current: reserve?.placedOf(held) ?? held,
      requestRate: isReplay ? counts.busyHour.rate(from, to) : experiment.requestRate(),
    };
    const { placement } = await solver(problem);
    const steps = this.fill(problem, reserve?.targetOf(problem, placement) ?? placement).flat();
    return {
      fills: steps.length,
      fillBytes: sum(steps.map(({ content }) => state.sizes[content])),
      ...choice,
      ...(reserve && { reserve: reserve.share }),
    };
  }

  /** Sets out to turn what the nodes hold into `placement`. */
  private fill(problem: EpochProblem, placement: Placement): FillPlan {
    const { policy, fills } = this;
    const { state, reserve } = this.run;
    const isInstant = policy.fill === 'instant';
    // A node that has lost its cache comes back empty, so nothing can appear in it meanwhile.
    const target = placement.map((contents, node) =>
      isInstant && state.outages.isErased(node) ? [] : contents,
    );
    const kept = { ...problem, current: fills.keepOnly(placement, problem.current) };
    const plan = planFills(reserve?.exchange(kept, target) ?? kept, target, policy.fillBudget);
    if (isInstant) fills.applyAtOnce(plan);
    else fills.start(plan);
    reserve?.leaveToFills(fills.coming());
    return plan;
  }
}
