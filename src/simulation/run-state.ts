import type { Network } from '../model/network.js';
import type { Holders, Placement } from '../model/placement.js';
import type { Router } from '../model/router.js';
import type { NetworkView } from '../routing/strategy.js';
import type { LinkModel } from '../transfer/link-model.js';
import type { Clock } from './clock.js';
import type { Experiment } from './experiment.js';
import { Outages } from './outages.js';
import { OpenRequests } from './requests/open-requests.js';
import { Storage } from './storage.js';
import { TransferManager } from './transfer-manager.js';

/** The state of one run that requests, fills and collectors share. */
export class RunState implements NetworkView {
  readonly network: Network;
  readonly sizes: Float64Array;
  readonly requests = new OpenRequests();
  readonly transfers: TransferManager;
  readonly storage: Storage;
  readonly holders: Holders;
  readonly outages: Outages;

  constructor(
    { network, catalogue, outages }: Experiment,
    readonly clock: Clock,
    links: LinkModel,
    placement: Placement,
  ) {
    this.network = network;
    this.sizes = catalogue.sizes;
    this.transfers = new TransferManager(network, links, clock);
    this.storage = new Storage(network, catalogue.sizes, placement);
    this.holders = this.storage.holdings;
    this.outages = new Outages(network, outages);
  }

  get router(): Router {
    return this.outages.router;
  }
}
