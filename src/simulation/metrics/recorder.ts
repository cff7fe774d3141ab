import { NONE } from '../../core/ids.js';
import type { Warning } from '../../core/warnings.js';
import { BACKHAUL, type Route } from '../../model/network.js';
import { QueueingModel } from '../../model/queueing-model.js';
import { noTraffic, type Traffic } from '../../model/traffic.js';
import type { Observer, RequestEvent, WindowEvent } from '../events.js';
import type { Experiment } from '../experiment.js';
import type { Request } from '../requests/request.js';
import type { World } from '../world.js';
import { delayWarnings } from './delay-warnings.js';
import type { LinkFigures, NodeFigures, OverallFigures } from './figures.js';
import { FrameRecorder, type Frame } from './frames.js';
import { LinkMeter } from './link-meter.js';
import { Tally } from './tally.js';
import { windowsOf, type Window } from './windows.js';

/** The shares of requests at which the distribution of delays is reported. */
export const QUANTILE_SHARES = [
  0.001,
  ...Array.from({ length: 99 }, (_, index) => (index + 1) / 100),
  0.999,
];

export interface Measurements {
  readonly overall: OverallFigures;
  readonly nodes: readonly NodeFigures[];
  /** By channel. */
  readonly links: readonly LinkFigures[];
  readonly windows: readonly WindowEvent[];
  /** At QUANTILE_SHARES. */
  readonly delayQuantiles: readonly (number | null)[];
  /** The measured requests by the route of their first lookup, made over `seconds`. */
  readonly traffic: {
    readonly requests: number[];
    readonly bytes: number[];
    /** The same, but with a request that joined a fetch under the route that it adds. */
    readonly sentBytes: number[];
    readonly seconds: number;
  };
  readonly warnings: readonly Warning[];
  readonly frames?: readonly Frame[];
}

/** Measures a run after its warm-up, and tells the observer. */
export class Recorder {
  private readonly byNode: readonly Tally[];
  private readonly windows: readonly Window[];
  /** NONE during the warm-up. */
  private current = NONE;
  private readonly finished: WindowEvent[] = [];
  private readonly meter: LinkMeter;
  private readonly traffic: Traffic;
  private readonly sentBytes: Float64Array;
  private readonly frames?: FrameRecorder;
  private readonly wasRequested: Uint8Array;
  private moves = 0;
  private fillBytes = 0;

  constructor(
    private readonly experiment: Experiment,
    private readonly world: World,
    private readonly observer: Observer,
    private readonly userName: (user: number) => string,
    takesFrames: boolean,
  ) {
    const { network, catalogue } = experiment;
    this.byNode = network.nodes.map(() => new Tally());
    this.windows = windowsOf(experiment);
    this.meter = new LinkMeter(network, world.carrier);
    this.traffic = noTraffic(network);
    this.sentBytes = new Float64Array(network.routes.length);
    this.wasRequested = new Uint8Array(Math.ceil(catalogue.sizes.length / 8));
    if (takesFrames) this.frames = new FrameRecorder(world, catalogue.ids, this.windows.length);
  }

  /** When the next window opens. */
  nextTime(): number {
    return this.windows[this.current + 1]?.start ?? Infinity;
  }

  advance(): void {
    const time = this.nextTime();
    if (this.current === NONE) this.meter.begin();
    else this.closeWindow(time);
    this.current++;
    this.frames?.onBoundary(this.current, time, this.meter.carried);
  }

  onMove(from: number, to: number): void {
    if (this.current !== NONE && from !== NONE && to !== NONE) this.moves++;
    this.frames?.onMove(from, to);
  }

  onFill(bytes: number): void {
    if (this.current !== NONE) this.fillBytes += bytes;
  }

  onRequest(request: Request): void {
    const { content } = request;
    const bit = 1 << (content & 7);
    request.isFirstForContent = (this.wasRequested[content >> 3] & bit) === 0;
    this.wasRequested[content >> 3] |= bit;
    request.window = this.current;
    if (this.current !== NONE) this.windows[this.current].requestsMade++;
    this.frames?.onRequest(content);
  }

  onOffer(request: Request, route: Route): void {
    if (request.window !== NONE) this.meter.offer(route, request.remaining);
  }

  onRetract(request: Request, channel: number, bytes: number): void {
    if (request.window !== NONE) this.meter.retract(channel, bytes);
  }

  onHandover(request: Request, from: number, to: number): void {
    const { network, clock } = this.world;
    this.observer.onHandover?.({
      time: clock.time,
      ...this.namesOf(request),
      from: network.nameOf(from),
      to: network.nameOf(to),
      measured: request.window !== NONE,
    });
  }

  onComplete(request: Request, delay: number): void {
    const route = request.firstRoute as Route;
    this.observer.onRequest?.(this.eventOf(request, route, delay));
    if (request.window === NONE) return;
    this.byNode[route.cell].add(request, route, delay);
    this.windows[request.window].tally.add(request, route, delay);
    this.traffic.requests[route.id]++;
    this.traffic.bytes[route.id] += request.bytes;
    this.sentBytes[(request.joinedRoute ?? route).id] += request.bytes;
    if (request.window !== this.current) this.finishWindows();
  }

  /** Ends the last window, once every request is complete. */
  finish(time: number): Measurements {
    const { network, end, window, transfers } = this.experiment;
    const { meter, traffic } = this;
    this.closeWindow(time);
    this.frames?.onBoundary(this.windows.length, time, meter.carried);
    const total = Tally.of(this.byNode);
    const seconds = end - this.windows[0].start;
    const links = meter.links(seconds);
    const warnings = meter.warnings(links, window, transfers === 'dedicated');
    if (warnings.length === 0) {
      const model = new QueueingModel(network, traffic, seconds, this.sentBytes);
      warnings.push(...delayWarnings(this.experiment, total.service(), model.meanDelay()));
    }
    if (this.experiment.mobility && this.moves === 0) {
      const message =
        '`mobility` has no effect, because no user changed cell while the run measured.';
      warnings.push({ kind: 'no-effect', message });
    }
    return {
      overall: {
        ...total.service(),
        ...meter.backhaul(),
        peakBackhaulUtilisation: links[BACKHAUL].peakUtilisation,
        ...total.bytes(),
        fillBytes: this.fillBytes,
        moves: this.moves,
        ...total.disturbances(),
        peakWindow: Math.min(window, time - this.windows[0].start),
      },
      nodes: this.byNode.map((tally, node) => ({
        ...tally.service(),
        backhaulBytes: meter.backhaulByCell[node],
      })),
      links,
      windows: this.finished,
      delayQuantiles: QUANTILE_SHARES.map((share) => total.delays.quantile(share)),
      traffic: {
        requests: [...traffic.requests],
        bytes: [...traffic.bytes],
        sentBytes: [...this.sentBytes],
        seconds,
      },
      warnings,
      frames: this.frames?.frames,
    };
  }

  private closeWindow(end: number): void {
    const window = this.windows[this.current];
    const seconds = end - window.start;
    window.closing = {
      end,
      backhaul: this.meter.closeWindow(
        window.start - this.experiment.start,
        seconds,
        seconds >= this.experiment.window / 2,
      ),
    };
    this.finishWindows();
  }

  private finishWindows(): void {
    for (let outcome; (outcome = this.windows[this.finished.length]?.outcome());) {
      this.finished.push(outcome);
      this.observer.onWindow?.(outcome);
    }
  }

  private eventOf(request: Request, { cell, source }: Route, delay: number): RequestEvent {
    const { network } = this.world;
    return {
      time: request.time,
      ...this.namesOf(request),
      cell: network.nameOf(cell),
      source: network.nameOf(source),
      delay,
      bytes: request.bytes,
      handovers: request.handovers,
      joined: request.joinedRoute !== undefined,
      measured: request.window !== NONE,
    };
  }

  private namesOf({ user, content }: Request): { user: string | null; content: string } {
    return {
      user: user === NONE ? null : this.userName(user),
      content: this.experiment.catalogue.ids.name(content),
    };
  }
}
