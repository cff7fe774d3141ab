import { NONE } from '../../core/ids.js';
import type { Warning } from '../../core/warnings.js';
import type { Route } from '../../model/routes.js';
import type { Activity } from '../activity/activity.js';
import type { EpochEvent, Observer, RequestEvent, WindowEvent } from '../events.js';
import type { Experiment } from '../experiment.js';
import type { IntervalMeter } from '../interval-meter.js';
import type { CompleteRequest, Request } from '../requests/request.js';
import type { RunState } from '../run-state.js';
import type { Collector, CollectorClass, Figures } from './collector.js';
import { collectors } from './collectors.js';
import type { LinkFigures, NodeFigures, OverallFigures, WindowFigures } from './collectors.js';
import { FirstRouteCollector, type FirstRoutes } from './first-routes.js';
import { FrameRecorder, type Frame } from './frames.js';
import type { RingFigures } from './radio.js';
import { RequestedContents } from './requested-contents.js';
import { RouteSums } from './route-sums.js';

export interface RecorderOptions {
  readonly observer?: Observer;
  /** Whether to take the frames for a map. */
  readonly detail?: boolean;
  readonly countsRoutes?: boolean;
  readonly meter?: IntervalMeter;
}

export interface Measurements {
  readonly overall: OverallFigures;
  readonly nodes: readonly NodeFigures[];
  /** By channel. */
  readonly links: readonly LinkFigures[];
  readonly windows: readonly WindowEvent[];
  /** At QUANTILE_SHARES. */
  readonly delayQuantiles: readonly (number | null)[];
  readonly hitsByHops: readonly number[];
  readonly rings: readonly RingFigures[];
  readonly warnings: readonly Warning[];
  /** With `countsRoutes`. */
  readonly routes?: FirstRoutes;
  /** With `detail`. */
  readonly frames?: readonly Frame[];
}

type Hearing<Event extends keyof Collector> = Collector & Required<Pick<Collector, Event>>;

/** Cuts the run into windows, and passes what happens on to the collectors and the observer. */
export class Recorder {
  private readonly all: readonly Collector[];
  /** For the events of every request and move, only the collectors that hear them. */
  private readonly ofRequests: readonly Hearing<'onComplete'>[];
  private readonly ofMoves: readonly Hearing<'onMove'>[];
  private readonly sums = new RouteSums({
    onLookups: (lookups) => this.all.forEach((collector) => collector.onLookups?.(lookups)),
    onGroup: (group) => this.all.forEach((collector) => collector.onGroup?.(group)),
  });
  private readonly observer: Observer;
  private readonly meter?: IntervalMeter;
  private readonly routes?: FirstRouteCollector;
  private readonly frames?: FrameRecorder;
  /** The windows run from the end of the warm-up, and the last one until all is complete. */
  private readonly windowCount: number;
  /** NONE during the warm-up. */
  private window = NONE;
  private readonly boundaries: number[] = [];
  /** By the window that they were made in. */
  private readonly openRequests: Int32Array;
  private readonly finished: WindowEvent[] = [];
  private readonly requested: RequestedContents;

  constructor(
    private readonly experiment: Experiment,
    private readonly state: RunState,
    private readonly users: Pick<Activity, 'userName'>,
    { observer = {}, detail, countsRoutes, meter }: RecorderOptions,
  ) {
    const { catalogue, start, warmup, end, window } = experiment;
    if (countsRoutes) this.routes = new FirstRouteCollector();
    this.all = [
      ...collectors.map((Class: CollectorClass) => new Class(state, experiment)),
      ...(this.routes ? [this.routes] : []),
    ];
    this.ofRequests = this.hearing('onComplete');
    this.ofMoves = this.hearing('onMove');
    this.observer = observer;
    (this.meter = meter)?.start(state.network.nodes.length, state.transfers);
    this.windowCount = Math.max(1, Math.ceil((end - start - warmup) / window - 1e-9));
    this.openRequests = new Int32Array(this.windowCount);
    this.requested = new RequestedContents(catalogue.sizes.length);
    if (detail) this.frames = new FrameRecorder(state, catalogue.ids, this.windowCount);
  }

  nextWindowTime(): number {
    const { start, warmup, window } = this.experiment;
    const next = this.window + 1;
    return next < this.windowCount ? start + warmup + next * window : Infinity;
  }

  openWindow(): void {
    this.passBoundary(this.nextWindowTime());
  }

  onMove(from: number, to: number): void {
    this.frames?.onMove(from, to);
    if (this.window === NONE || from === NONE || to === NONE) return;
    for (const collector of this.ofMoves) collector.onMove();
  }

  onFill(bytes: number): void {
    if (this.window !== NONE) for (const collector of this.all) collector.onFill?.(bytes);
  }

  onEpoch(event: EpochEvent): void {
    this.observer.onEpoch?.(event);
  }

  onRequest(request: Request): void {
    const { content } = request;
    request.firstTimeRequests = this.requested.add(content);
    request.window = this.window;
    if (request.isMeasured) this.openRequests[this.window]++;
    this.frames?.onRequest(content);
  }

  onLookup(request: Request, route: Route): void {
    if (request.isMeasured) this.sums.addLookup(request, route);
  }

  onCancel(request: Request, channel: number, bytes: number): void {
    if (request.isMeasured) for (const collector of this.all) collector.onCancel?.(channel, bytes);
  }

  onHandover(request: Request, from: number, to: number): void {
    const { network, clock } = this.state;
    this.observer.onHandover?.({
      time: clock.time,
      ...this.namesOf(request),
      from: network.nameOf(from),
      to: network.nameOf(to),
      measured: request.isMeasured,
    });
  }

  onComplete(request: CompleteRequest): void {
    this.meter?.onComplete(request.content, request.firstRoute, request.delay);
    this.observer.onRequest?.(this.eventOf(request));
    if (!request.isMeasured) return;
    const { ofRequests } = this;
    for (let at = 0; at < ofRequests.length; at++) ofRequests[at].onComplete(request);
    this.sums.addRequest(request);
    if (--this.openRequests[request.window] === 0 && request.window !== this.window)
      this.finishWindows();
  }

  /** Ends the last window, once every request is complete. */
  finish(time: number): Measurements {
    this.passBoundary(time);
    const { nodes, channels } = this.state.network;
    const found = this.all.map((collector) => collector.finish());
    return {
      overall: merged(found.map(({ overall }) => overall)),
      nodes: nodes.map((_, node) => merged(found.map(({ nodes }) => nodes?.[node]))),
      links: channels.map((_, channel) => merged(found.map(({ links }) => links?.[channel]))),
      windows: this.finished,
      delayQuantiles: found.flatMap(({ delayQuantiles = [] }) => delayQuantiles),
      hitsByHops: found.flatMap(({ hitsByHops = [] }) => hitsByHops),
      rings: found.flatMap(({ rings = [] }) => rings as RingFigures[]),
      warnings: found.flatMap(({ warnings = [] }) => warnings),
      routes: this.routes?.routes(),
      frames: this.frames?.frames,
    };
  }

  private hearing<Event extends keyof Collector>(event: Event): Hearing<Event>[] {
    return this.all.filter((collector) => collector[event]) as Hearing<Event>[];
  }

  private passBoundary(time: number): void {
    this.sums.flush(++this.window);
    this.boundaries.push(time);
    for (const collector of this.all) collector.onBoundary?.(time);
    this.frames?.onBoundary(this.window, time);
    this.finishWindows();
  }

  /** Reports, in order, the windows that are over and whose requests are complete. */
  private finishWindows(): void {
    const { finished, boundaries } = this;
    for (let at = finished.length; at < this.window && this.openRequests[at] === 0; at++) {
      const figures = merged<WindowFigures>(this.all.map((collector) => collector.window?.(at)));
      finished.push({ start: boundaries[at], end: boundaries[at + 1], figures });
      this.observer.onWindow?.(finished[at]);
    }
  }

  private eventOf(request: CompleteRequest): RequestEvent {
    const { network } = this.state;
    const { cell, source } = request.firstRoute;
    return {
      time: request.time,
      ...this.namesOf(request),
      cell: network.nameOf(cell),
      source: network.nameOf(source),
      delay: request.delay,
      bytes: request.bytes,
      handovers: request.handovers,
      joined: request.joinedRoute !== undefined,
      measured: request.isMeasured,
    };
  }

  private namesOf({ user, content }: Request): { user: string | null; content: string } {
    return {
      user: user === NONE ? null : this.users.userName(user),
      content: this.experiment.catalogue.ids.name(content),
    };
  }
}

function merged<All>(parts: readonly (Figures | undefined)[]): All {
  return Object.assign({}, ...parts) as All;
}
