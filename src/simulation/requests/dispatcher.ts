import { NONE } from '../../core/ids.js';
import type { RoutingStrategy } from '../../routing/strategy.js';
import type { RequestRecord } from '../activity/activity.js';
import type { Experiment } from '../experiment.js';
import type { Recorder } from '../metrics/recorder.js';
import type { RunState } from '../run-state.js';
import { Downloads } from './downloads.js';
import type { OpenRequests } from './open-requests.js';
import type { Radio } from './radio.js';
import type { ReactiveCaches } from './reactive-caches.js';
import type { CompleteRequest, Request } from './request.js';

/** Decides when a request is looked up: when it is made, at a handover, and at an outage. */
export class Dispatcher {
  private readonly requests: OpenRequests;
  private readonly downloads: Downloads;

  constructor(
    private readonly experiment: Experiment,
    private readonly state: RunState,
    private readonly strategy: RoutingStrategy,
    caches: ReactiveCaches | undefined,
    private readonly recorder: Recorder,
    private readonly radio?: Radio,
  ) {
    this.requests = state.requests;
    this.downloads = new Downloads(state, caches, recorder, radio, (request) => {
      radio?.release(request);
      this.requests.close(request);
      recorder.onComplete(request as CompleteRequest);
    });
  }

  onRequest(record: RequestRecord): void {
    const request = this.requests.open(record, this.state.clock.now);
    this.recorder.onRequest(request);
    this.lookUp(request, 0);
  }

  /** @param cell NONE if the user has left. */
  onMove(mover: number, cell: number): void {
    const requests = this.requests.of(mover);
    if (!requests) return;
    const { servingCells } = this.state.outages;
    for (const request of requests) {
      const from = servingCells[request.userCell];
      if (cell !== NONE) request.userCell = cell;
      this.radio?.follow(request, cell);
      if (!request.isAtHolder && servingCells[request.userCell] !== from)
        this.handOver(request, from);
      else this.onRing(request);
    }
  }

  onCourse(mover: number): void {
    for (const request of this.requests.of(mover) ?? []) {
      this.radio?.follow(request, request.userCell);
      this.downloads.changeRing(request);
    }
  }

  /** A user crosses a ring or a range. */
  onCrossing(radio: Radio): void {
    const request = this.requests.byId(radio.due());
    radio.cross(request);
    this.onRing(request);
  }

  /** Nodes or links have gone down or come back. */
  onOutageChange(servingBefore: Int32Array): void {
    const { outages } = this.state;
    const stranded = this.downloads.dropCutFetches();
    for (const request of this.requests.all()) {
      const { transfer, userCell } = request;
      if (transfer && (stranded.has(request) || !outages.isOpen(transfer.path, transfer.hop))) {
        request.wasRerouted = true;
        this.interrupt(request);
      }
      const from = request.isAtHolder ? request.cell : servingBefore[userCell];
      const hasMoved = request.isAtHolder
        ? outages.isDown(from)
        : outages.servingCells[userCell] !== from;
      if (hasMoved) this.handOver(request, from);
      else if (!request.transfer) this.lookUp(request, 0);
    }
  }

  /** The strategy plans at once, and bytes start after `pause`. */
  private lookUp(request: Request, pause: number): void {
    const { radio } = this;
    const own = (request.cell = this.state.outages.servingCells[request.userCell]);
    if (radio) {
      const holder = radio.holderFor(request);
      request.isAtHolder = holder !== NONE;
      if (request.isAtHolder) request.cell = holder;
      radio.attach(request);
      if (!request.firstRoute) {
        request.wasAtOtherNode = request.cell !== own;
        request.wasOutOfRange = radio.isOutOfRange(request);
      }
    }
    this.downloads.start(request, this.strategy(request, this.state), pause);
  }

  /** Another ring is another rate. Only leaving a holder's range is a handover. */
  private onRing(request: Request): void {
    if (!this.radio) return;
    this.downloads.changeRing(request);
    if (!request.isAtHolder || !this.radio.isOutOfRange(request)) return;
    request.isAtHolder = false;
    // Users may keep their cell past its border (hysteresis), so this may still be their own node.
    if (this.cellFor(request) !== request.cell) this.handOver(request, request.cell);
  }

  private handOver(request: Request, from: number): void {
    const { handover, handoverDelay } = this.experiment;
    request.handovers++;
    this.recorder.onHandover(request, from, this.cellFor(request));
    if (handover === 'finish' && request.transfer) return this.downloads.changeRing(request);
    this.interrupt(request);
    this.lookUp(request, handoverDelay);
  }

  /** Where a lookup would now take the request. */
  private cellFor(request: Request): number {
    const holder = this.radio?.holderFor(request) ?? NONE;
    return holder === NONE ? this.state.outages.servingCells[request.userCell] : holder;
  }

  private interrupt(request: Request): void {
    this.downloads.interrupt(request, this.experiment.handover !== 'restart');
  }
}
