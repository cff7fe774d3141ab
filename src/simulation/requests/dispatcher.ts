import { NONE } from '../../core/ids.js';
import type { Route } from '../../model/network.js';
import type { RequestRecord } from '../activity/activity.js';
import type { Experiment } from '../experiment.js';
import type { Recorder } from '../metrics/recorder.js';
import type { World } from '../world.js';
import { Downloads, type DownloadListener } from './downloads.js';
import type { ReactiveCaches } from './reactive-caches.js';
import { OpenRequests, type Request } from './request.js';

/** The life cycle of requests: made, handed over or re-routed any number of times, completed. */
export class Dispatcher implements DownloadListener {
  private readonly requests = new OpenRequests();
  private readonly downloads: Downloads;
  private readonly keepsReceived: boolean;

  constructor(
    private readonly experiment: Experiment,
    private readonly world: World,
    caches: ReactiveCaches | undefined,
    private readonly recorder: Recorder,
  ) {
    this.downloads = new Downloads(world, caches, this);
    this.keepsReceived = experiment.handover !== 'restart';
  }

  get openRequests(): number {
    return this.requests.count;
  }

  onRequest(record: RequestRecord): void {
    const request = this.requests.open(record, this.world.clock.now);
    this.recorder.onRequest(request);
    this.downloads.start(request, 0);
  }

  onOffer(request: Request, route: Route): void {
    this.recorder.onOffer(request, route);
  }

  onRetract(request: Request, channel: number, bytes: number): void {
    this.recorder.onRetract(request, channel, bytes);
  }

  onComplete(request: Request, delay: number): void {
    this.recorder.onComplete(request, delay);
    this.requests.close(request);
  }

  onMove(mover: number, cell: number): void {
    const requests = this.requests.of(mover);
    if (!requests || cell === NONE) return;
    const { availability } = this.world;
    for (const request of requests) {
      const from = availability.serverOf(request.userCell);
      request.userCell = cell;
      if (availability.serverOf(cell) !== from) this.handOver(request, from);
    }
  }

  /** Nodes or links have gone down or come back. `serverBefore` gives each cell's node until now. */
  onAvailabilityChange(serverBefore: readonly number[]): void {
    const { availability } = this.world;
    const stranded = this.downloads.dropClosedFetches();
    for (const request of this.requests.all()) {
      const { trip, userCell } = request;
      const isCut = trip && (stranded.has(request) || !availability.isOpen(trip.path, trip.hop));
      const changesCell = availability.serverOf(userCell) !== serverBefore[userCell];
      if (isCut) {
        request.wasRerouted = true;
        this.downloads.interrupt(request, this.keepsReceived);
      }
      if (changesCell) this.handOver(request, serverBefore[userCell]);
      else if (!request.trip) this.downloads.start(request, 0);
    }
  }

  private handOver(request: Request, from: number): void {
    const { handover, handoverDelay } = this.experiment;
    request.handovers++;
    this.recorder.onHandover(request, from, this.world.availability.serverOf(request.userCell));
    if (handover === 'finish' && request.trip) return;
    this.downloads.interrupt(request, this.keepsReceived);
    this.downloads.start(request, handoverDelay);
  }
}
