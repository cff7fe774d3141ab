import { setImmediate } from 'node:timers/promises';
import { range } from '../core/arrays.js';
import type { Warning } from '../core/warnings.js';
import type { Placement } from '../model/placement.js';
import { transferModes } from '../transfer/modes.js';
import type { Activity, ActivityListener, RequestRecord } from './activity/activity.js';
import { openActivity } from './activity/open.js';
import { Availability } from './availability.js';
import { Carrier } from './carrier.js';
import { Clock } from './clock.js';
import { Epochs } from './epochs/epochs.js';
import type { EpochEvent, Observer } from './events.js';
import type { Experiment, Policy } from './experiment.js';
import { emptyPlacementWarnings, tooLargeWarnings, whyDeclined } from './holding-warnings.js';
import { Recorder, type Measurements } from './metrics/recorder.js';
import { Dispatcher } from './requests/dispatcher.js';
import { ReactiveCaches } from './requests/reactive-caches.js';
import { startingPlacement } from './solving.js';
import { Stores } from './stores.js';
import type { World } from './world.js';

export interface SimulationOptions {
  readonly observer?: Observer;
  readonly signal?: AbortSignal;
  /** Whether to take the frames for a map, and to keep the final placement. */
  readonly detail?: boolean;
}

/** Plain data that survives JSON, so it can be stored or come from another machine. */
export interface Replication extends Measurements {
  readonly epochs: readonly EpochEvent[];
  /** Per node, the ids of what it holds at the end. */
  readonly placement?: readonly (readonly string[])[];
}

/** Simulates one replication of one policy. */
export async function simulate(
  experiment: Experiment,
  policy: Policy,
  replication: number,
  options: SimulationOptions = {},
): Promise<Replication> {
  const placement = await startingPlacement(experiment, policy);
  return new Simulation(experiment, policy, replication, placement, options).run();
}

/** Events between two turns of Node's event loop, in which signals and progress get through. */
const EVENTS_PER_TURN = 1 << 16;

/** Rounding must not put a completion after an event that it coincides with on paper. */
const SAME_INSTANT = 1e-9;

class Simulation implements ActivityListener {
  private readonly world: World;
  private readonly activity: Activity;
  private readonly recorder: Recorder;
  private readonly dispatcher: Dispatcher;
  private readonly caches?: ReactiveCaches;
  private readonly epochs?: Epochs;
  /** Whether a request's delay is settled at its lookup, as the paper assumes. */
  private readonly isUndisturbed: boolean;

  constructor(
    private readonly experiment: Experiment,
    private readonly policy: Policy,
    replication: number,
    placement: Placement,
    private readonly options: SimulationOptions,
  ) {
    const { network, catalogue, transfers, outages } = experiment;
    const clock = new Clock(experiment.start);
    const stores = new Stores(network, catalogue.sizes, placement);
    const needsHops =
      outages.length > 0 || (policy.kind === 'reactive' && policy.admit === 'on-arrival');
    this.isUndisturbed = transfers === 'dedicated' && !needsHops && !experiment.mobility;
    const world = (this.world = {
      network,
      sizes: catalogue.sizes,
      clock,
      carrier: new Carrier(network, transferModes[transfers](network.channels, needsHops), clock),
      stores,
      availability: new Availability(network, policy.delivery, outages),
    });
    const userName = (user: number): string => this.activity.userName(user);
    const { observer = {}, detail = false } = options;
    this.recorder = new Recorder(experiment, world, observer, userName, detail);
    if (policy.kind === 'reactive') this.caches = new ReactiveCaches(policy, network, stores);
    this.dispatcher = new Dispatcher(experiment, world, this.caches, this.recorder);
    if (policy.kind === 'placement' && policy.epochs) {
      const onFilled = (bytes: number): void => this.recorder.onFill(bytes);
      this.epochs = new Epochs(experiment, policy.epochs, policy, replication, world, onFilled);
    }
    this.activity = openActivity(experiment, replication, this);
  }

  readonly onMove = (user: number, from: number, to: number): void => {
    this.recorder.onMove(from, to);
    this.dispatcher.onMove(user, to);
  };

  onRequest(record: RequestRecord): void {
    this.epochs?.onRequest(record);
    this.dispatcher.onRequest(record);
  }

  async run(): Promise<Replication> {
    const { observer, signal } = this.options;
    const { start, end } = this.experiment;
    const { activity, epochs, world } = this;
    for (let pause = this.runUntilPause(); pause !== 'end'; pause = this.runUntilPause()) {
      if (pause === 'epoch') {
        const event = await epochs?.advance(activity);
        if (!event) continue;
        observer?.onEpoch?.(event);
      }
      observer?.onProgress?.(
        Math.min(1, Math.max(0, (world.clock.time - start) / (end - start) || 0)),
      );
      await setImmediate();
      signal?.throwIfAborted();
    }
    return this.result();
  }

  /** At one instant: completions, a window's start, outages, moves, the epoch, and requests. */
  private runUntilPause(): 'epoch' | 'turn' | 'end' {
    const { activity, dispatcher, recorder } = this;
    const { clock, carrier, availability } = this.world;
    const { end } = this.experiment;
    const epochTime = this.epochs?.nextTime ?? Infinity;
    let scheduledTime = Math.min(recorder.nextTime(), availability.nextTime());
    for (let events = 0; events < EVENTS_PER_TURN; events++) {
      const moveTime = activity.nextMoveTime();
      const requestTime = activity.nextRequestTime();
      const time = Math.min(scheduledTime, moveTime, epochTime, requestTime);
      const due = carrier.nextTime();
      if (time > end && dispatcher.openRequests === 0 && clock.origin + due > end) return 'end';

      const limit = time - clock.origin;
      if (due <= limit + SAME_INSTANT + Math.abs(time) * Number.EPSILON) {
        clock.now = Math.min(due, limit);
        carrier.advance();
        continue;
      }
      clock.set(time, carrier.isIdle && dispatcher.openRequests === 0);
      if (time === scheduledTime) {
        if (time === recorder.nextTime()) this.openWindow();
        else this.changeAvailability();
        scheduledTime = Math.min(recorder.nextTime(), availability.nextTime());
      } else if (time === moveTime) activity.move();
      else if (time === epochTime) return 'epoch';
      else activity.request();
    }
    return 'turn';
  }

  private openWindow(): void {
    const { recorder, world, experiment } = this;
    recorder.advance();
    if (this.isUndisturbed)
      world.carrier.undisturbedUntil = Math.min(recorder.nextTime(), experiment.end);
  }

  private changeAvailability(): void {
    const { network, availability, stores } = this.world;
    const serverBefore = range(network.nodes.length).map((cell) => availability.serverOf(cell));
    for (const { outage, begins } of availability.advance()) {
      if (!begins || !outage.losesCache || outage.node === undefined) continue;
      this.epochs?.fills.abandon(outage.node);
      this.caches?.forget(outage.node);
      stores.clear(outage.node);
    }
    this.dispatcher.onAvailabilityChange(serverBefore);
    this.epochs?.fills.onAvailabilityChange();
  }

  private holdingWarnings(): Warning[] {
    const { experiment, policy, caches, epochs } = this;
    const { hasHeld } = this.world.stores;
    if (policy.kind !== 'reactive' || !caches)
      return hasHeld ? [] : emptyPlacementWarnings(experiment, policy, epochs?.whyEmpty());
    return hasHeld
      ? tooLargeWarnings(policy, caches.offers)
      : emptyPlacementWarnings(experiment, policy, whyDeclined(policy, caches.offers));
  }

  private result(): Replication {
    const { clock, stores } = this.world;
    const { end, catalogue } = this.experiment;
    if (clock.time < end) clock.set(end, false);
    const measured = this.recorder.finish(clock.time);
    const held = this.options.detail ? stores.holdings.toPlacement() : undefined;
    return {
      ...measured,
      warnings: [
        ...this.holdingWarnings(),
        ...measured.warnings,
        ...(this.epochs?.warnings() ?? []),
      ],
      epochs: this.epochs?.history ?? [],
      placement: held?.map((contents) => contents.map((content) => catalogue.ids.name(content))),
    };
  }
}
