import { setImmediate } from 'node:timers/promises';
import { Delivery } from '../model/delivery.js';
import type { RoutingStrategy } from '../routing/strategy.js';
import { transferModes } from '../transfer/modes.js';
import type { Activity, ActivityListener, RequestRecord } from './activity/activity.js';
import { openActivity } from './activity/open.js';
import { Clock } from './clock.js';
import { epochWarnings, whyEmpty } from './epochs/epoch-warnings.js';
import { Epochs } from './epochs/epochs.js';
import { EventLoop, type EventSources } from './event-loop.js';
import type { EpochEvent, Observer } from './events.js';
import type { Experiment, Policy } from './experiment.js';
import { FutureRequests } from './future-requests.js';
import { holdingWarnings } from './holding-warnings.js';
import { Recorder, type Measurements, type RecorderOptions } from './metrics/recorder.js';
import { instantiate, type PolicyInstance } from './policy-instance.js';
import { Dispatcher } from './requests/dispatcher.js';
import { Radio } from './requests/radio.js';
import { ReactiveCaches } from './requests/reactive-caches.js';
import { Reserve } from './reserve/reserve.js';
import { withRunContext, type RunContext } from './run-context.js';
import { RunState } from './run-state.js';

export interface SimulationOptions extends RecorderOptions {
  readonly observer?: Observer;
  readonly signal?: AbortSignal;
}

/** Plain data that survives JSON, so it can be stored or come from another machine. */
export interface Replication extends Measurements {
  readonly epochs: readonly EpochEvent[];
  /** With `detail`: per node, the ids of what it holds at the end. */
  readonly placement?: readonly (readonly string[])[];
}

/** Simulates one replication of one policy. */
export function simulate(
  experiment: Experiment,
  policy: Policy,
  replication: number,
  options: SimulationOptions = {},
): Promise<Replication> {
  const clock = new Clock(experiment.start);
  return withRunContext({ seed: experiment.seed, replication, clock }, async (context) => {
    const mobility = await experiment.mobility?.forRun?.(context);
    if (mobility) experiment = { ...experiment, mobility };
    const future = new FutureRequests(experiment, replication);
    const instance = await instantiate(experiment, policy, context, (node) => future.of(node));
    const recording = { ...options, meter: context.meter };
    return new Simulation(experiment, policy, instance, future, context, clock, recording).run();
  });
}

/** Wires the parts of a run together. docs/architecture.md follows a request through them. */
class Simulation implements ActivityListener {
  private readonly state: RunState;
  private readonly strategy: RoutingStrategy;
  private readonly activity: Activity;
  private readonly recorder: Recorder;
  private readonly dispatcher: Dispatcher;
  private readonly caches?: ReactiveCaches;
  private readonly radio?: Radio;
  private readonly reserve?: Reserve;
  private readonly epochs?: Epochs;
  /**
   * Whether nothing can change a transfer once it has begun, so that a request is settled at its
   * lookup and needs no event. A user's policy rules that out: its meter would hear of delays early.
   */
  private readonly isUndisturbed: boolean;

  constructor(
    private readonly experiment: Experiment,
    private readonly policy: Policy,
    { placement, strategy, solver, estimate, createCache }: PolicyInstance,
    private readonly future: FutureRequests,
    context: RunContext,
    clock: Clock,
    private readonly options: SimulationOptions,
  ) {
    const { network, transfers, outages, mobility } = experiment;
    const hasReserve = policy.kind === 'placement' && policy.reserve !== 0;
    const reserveAdmits = hasReserve ? 'on-arrival' : undefined;
    const admit = policy.kind === 'reactive' ? policy.admit : reserveAdmits;
    const needsProgress = outages.length > 0 || admit === 'on-arrival';
    this.isUndisturbed =
      transfers === 'dedicated' &&
      !needsProgress &&
      !mobility &&
      !experiment.hasRadio &&
      !options.meter;
    const links = transferModes[transfers](network.channels, needsProgress);
    const state = (this.state = new RunState(experiment, clock, links, placement));

    this.strategy = strategy;
    this.activity = openActivity(experiment, context.replication, this);
    this.recorder = new Recorder(experiment, state, this.activity, options);
    if (policy.kind === 'placement' && solver && (policy.epochs || hasReserve)) {
      const delivery = new Delivery(network, policy.delivery, policy.hops);
      if (hasReserve) this.reserve = new Reserve(state, delivery, policy.reserve);
      const { activity, recorder, reserve } = this;
      const run = { context, state, solver, estimate, delivery, reserve, activity, recorder };
      if (policy.epochs) this.epochs = new Epochs(experiment, policy, policy.epochs, run);
    }
    const cacheOf = createCache ?? this.reserve?.createCache;
    if (cacheOf && admit) this.caches = new ReactiveCaches(state, cacheOf, admit);
    const { locator } = this.activity;
    if (locator) this.radio = new Radio(state, locator, policy.association);
    this.dispatcher = new Dispatcher(
      experiment,
      state,
      strategy,
      this.caches,
      this.recorder,
      this.radio,
    );
  }

  readonly onMove = (user: number, from: number, to: number): void => {
    this.recorder.onMove(from, to);
    this.dispatcher.onMove(user, to);
  };

  onCourse(mover: number): void {
    this.dispatcher.onCourse(mover);
  }

  prefetch(cells: Int32Array, contents: Int32Array): void {
    this.state.storage.prefetch(contents);
    this.strategy.prefetch?.(cells, contents, this.state.holders);
  }

  onRequest(record: RequestRecord): void {
    this.future.onRequest(record);
    this.epochs?.onRequest(record);
    this.reserve?.onRequest(record);
    this.dispatcher.onRequest(record);
  }

  async run(): Promise<Replication> {
    const { observer, signal } = this.options;
    const { start, end } = this.experiment;
    const { state, activity } = this;
    await new EventLoop(state, activity, this.eventSources(), end).run(async () => {
      const share = (state.clock.time - start) / (end - start) || 0;
      observer?.onProgress?.(Math.min(1, Math.max(0, share)));
      await setImmediate();
      signal?.throwIfAborted();
    });
    return this.result();
  }

  /** Each list is in the order that its sources take at one instant. */
  private eventSources(): EventSources {
    const { recorder, epochs, state, radio, dispatcher } = this;
    const windows = { nextTime: () => recorder.nextWindowTime(), advance: () => this.openWindow() };
    const outages = {
      nextTime: () => state.outages.nextTime(),
      advance: () => this.changeOutages(),
    };
    const crossings = radio && {
      nextTime: () => radio.nextTime(),
      advance: () => dispatcher.onCrossing(radio),
    };
    return {
      scheduled: [windows, outages],
      reacting: [epochs, crossings].filter((source) => source !== undefined),
    };
  }

  private openWindow(): void {
    const { recorder, state, experiment } = this;
    recorder.openWindow();
    if (this.isUndisturbed)
      state.transfers.undisturbedUntil = Math.min(recorder.nextWindowTime(), experiment.end);
  }

  private changeOutages(): void {
    const { outages, storage } = this.state;
    const servingBefore = outages.servingCells;
    for (const node of outages.advance()) {
      this.epochs?.fills.abandon(node);
      this.caches?.forget(node);
      storage.clear(node);
    }
    this.dispatcher.onOutageChange(servingBefore);
    this.epochs?.fills.onOutageChange();
  }

  private result(): Replication {
    const { clock, storage } = this.state;
    const { end, catalogue } = this.experiment;
    if (clock.time < end) clock.set(end, false);
    const measured = this.recorder.finish(clock.time);
    const held = this.options.detail ? storage.holdings.toPlacement() : undefined;
    return {
      ...measured,
      warnings: [
        ...holdingWarnings(this.experiment, this.policy, {
          hasHeld: storage.hasHeld,
          offers: this.caches?.offers,
          whyEmpty: () => this.epochs && whyEmpty(this.epochs.outcome()),
        }),
        ...measured.warnings,
        ...(this.epochs ? epochWarnings(this.epochs.outcome()) : []),
      ],
      epochs: this.epochs?.history ?? [],
      placement: held?.map((contents) => contents.map((content) => catalogue.ids.name(content))),
    };
  }
}
