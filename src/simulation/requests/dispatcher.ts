import { NONE } from '../../core/ids.js';
import type { RoutingStrategy } from '../../routing/strategy.js';
import type { RequestRecord } from '../activity/activity.js';
import type { Experiment } from '../experiment.js';
import type { Recorder } from '../metrics/recorder.js';
import type { RunState } from '../run-state.js';
import { Downloads } from './downloads.js';
import { OpenRequests } from './open-requests.js';
import type { ReactiveCaches } from './reactive-caches.js';
import type { Request } from './request.js';

/** Decides when a request is looked up: when it is made, at a handover, and at an outage. */
export class Dispatcher {
  readonly requests = new OpenRequests();
  private readonly downloads: Downloads;

  constructor(
    private readonly experiment: Experiment,
    private readonly state: RunState,
    private readonly strategy: RoutingStrategy,
    caches: ReactiveCaches | undefined,
    private readonly recorder: Recorder,
  ) {
    this.downloads = new Downloads(state, caches, recorder, (request) => {
      recorder.onComplete(request);
      this.requests.close(request);
    });
  }

  onRequest(record: RequestRecord): void {
    const request = this.requests.open(record, this.state.clock.now);
    this.recorder.onRequest(request);
    this.lookUp(request, 0);
  }

  onMove(mover: number, cell: number): void {
    const requests = this.requests.of(mover);
    if (!requests || cell === NONE) return;
    const { servingCells } = this.state.outages;
    for (const request of requests) {
      const from = servingCells[request.userCell];
      request.userCell = cell;
      if (servingCells[cell] !== from) this.handOver(request, from);
    }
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
      const from = servingBefore[userCell];
      if (outages.servingCells[userCell] !== from) this.handOver(request, from);
      else if (!request.transfer) this.lookUp(request, 0);
    }
  }

  /** The strategy plans at once, and bytes start after `pause`. */
  private lookUp(request: Request, pause: number): void {
    request.cell = this.state.outages.servingCells[request.userCell];
    this.downloads.start(request, this.strategy(request, this.state), pause);
  }

  private handOver(request: Request, from: number): void {
    const { handover, handoverDelay } = this.experiment;
    request.handovers++;
    this.recorder.onHandover(request, from, this.state.outages.servingCells[request.userCell]);
    if (handover === 'finish' && request.transfer) return;
    this.interrupt(request);
    this.lookUp(request, handoverDelay);
  }

  private interrupt(request: Request): void {
    this.downloads.interrupt(request, this.experiment.handover !== 'restart');
  }
}
