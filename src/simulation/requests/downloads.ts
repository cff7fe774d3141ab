import { idleTime, type Route } from '../../model/routes.js';
import type { Plan } from '../../routing/strategy.js';
import { TrafficClass } from '../byte-counters.js';
import type { Recorder } from '../metrics/recorder.js';
import type { RunState } from '../run-state.js';
import type { OnDiscard, Transfer, TransferManager, TransferOwner } from '../transfer-manager.js';
import type { Radio } from './radio.js';
import type { ReactiveCaches } from './reactive-caches.js';
import type { Request } from './request.js';
import { SharedFetches, type Join } from './shared-fetches.js';

/** Carries out plans: brings each request's bytes to its user, with one transfer at a time. */
export class Downloads implements TransferOwner {
  /** By transfer id. A transfer without one carries a fetch for others after its user has left. */
  private readonly requestOf: (Request | undefined)[] = [];
  private readonly transfers: TransferManager;
  /** Present where caches admit on arrival. */
  private readonly shared?: SharedFetches;

  constructor(
    private readonly state: RunState,
    private readonly caches: ReactiveCaches | undefined,
    private readonly recorder: Recorder,
    private readonly radio: Radio | undefined,
    private readonly onComplete: (request: Request) => void,
  ) {
    this.transfers = state.transfers;
    if (caches?.admitsOnArrival)
      this.shared = new SharedFetches(state, caches, ({ id }) => this.requestOf[id]);
  }

  /** Without a plan or a fetch to join, the request waits for its next lookup. */
  start(request: Request, planned: Plan | undefined, pause: number): void {
    const join = this.shared?.findJoin(request, planned);
    const plan = join?.rest ?? planned;
    if (plan === undefined) {
      request.hasWaited = true;
      return;
    }
    const route = this.inRing(plan.route, request);
    if (!request.firstRoute) {
      request.firstRoute = join ? this.inRing(join.wholeRoute, request) : route;
      request.joinedRoute = join && route;
    }
    this.recorder.onLookup(request, route);
    if (!join) this.caches?.onLookup(request, plan);

    const trafficClass = request.isMeasured ? TrafficClass.Request : TrafficClass.Warmup;
    if (this.state.network.roundTrip) pause += route.latency;
    const { undisturbedUntil } = this.transfers;
    const seconds =
      request.time < undisturbedUntil ? pause + idleTime(route, request.remaining) : 0;
    if (request.time + seconds >= undisturbedUntil)
      return this.launch(request, route, plan, join, trafficClass, pause);
    // Nothing can disturb it, so it is complete before the clock gets there.
    this.transfers.countWhole(route, request.remaining, trafficClass);
    request.delay = seconds;
    this.onComplete(request);
  }

  onProgress(transfer: Transfer): void {
    const request = this.requestOf[transfer.id];
    const carriesFetches = this.shared?.deliver(transfer);
    // It goes on to its user, or without one as far as the fetches that it carries.
    const mustContinue = request ? !transfer.hasArrived : carriesFetches;
    if (mustContinue) return this.transfers.send(transfer, 0);
    this.transfers.close(transfer);
    if (!request) return;
    request.delay = this.state.clock.now - request.madeAt;
    this.onComplete(request);
  }

  /** Takes the request off its transfer, which goes on only as far as other requests need it. */
  interrupt(request: Request, keepsReceived: boolean): void {
    const { transfer } = request;
    if (!transfer) return;
    request.transfer = this.requestOf[transfer.id] = undefined;
    request.wasInterrupted = true;
    const kept = keepsReceived ? this.transfers.delivered(transfer) : 0;
    request.remaining -= kept;
    if (this.shared) this.shared.release(transfer, kept, this.chargeTo(request));
    else this.transfers.truncate(transfer, 0, kept, this.chargeTo(request));
  }

  /** Moves what is left of the request's transfer to the access hop of the ring that it is in. */
  changeRing(request: Request): void {
    const { transfer } = request;
    if (!transfer) return;
    // While it has a user, a transfer's path is a whole route.
    const before = transfer.path as Route;
    const route = this.inRing(before, request);
    if (route === before) return;
    const unsent = this.transfers.switchLastHop(transfer, route);
    this.recorder.onCancel(request, before.hops[before.hops.length - 1], unsent);
    this.recorder.onCancel(request, route.hops[route.hops.length - 1], -unsent);
  }

  /** Ends the shared fetches that an outage has cut. Returns the requests that waited for them. */
  dropCutFetches(): Set<Request> {
    return this.shared?.dropCut((request) => this.chargeTo(request)) ?? new Set();
  }

  private launch(
    request: Request,
    route: Route,
    plan: Plan,
    join: Join | undefined,
    trafficClass: TrafficClass,
    pause: number,
  ): void {
    const transfer = this.transfers.open(this, route, route.cell, request.content, trafficClass);
    transfer.bytes = request.remaining;
    request.transfer = transfer;
    // Growing without holes keeps the array out of V8's slow dictionary mode.
    while (this.requestOf.length <= transfer.id) this.requestOf.push(undefined);
    this.requestOf[transfer.id] = request;

    if (request.lacksAll) this.shared?.announce(transfer, plan, join?.wholeRoute ?? route);
    if (join) this.shared?.wait(transfer, join, pause);
    else this.transfers.send(transfer, pause);
  }

  private inRing(route: Route, request: Request): Route {
    return this.radio ? this.radio.inRing(route, request) : route;
  }

  private chargeTo(request: Request): OnDiscard {
    return (channel, wasted, unsent) => {
      request.wastedBytes += wasted;
      this.recorder.onCancel(request, channel, unsent);
    };
  }
}
