import type { Network } from '../model/network.js';
import type { Availability } from './availability.js';
import type { Carrier } from './carrier.js';
import type { Clock } from './clock.js';
import type { Stores } from './stores.js';

/** The state of one run that requests, fills and metrics all look at. */
export interface World {
  readonly network: Network;
  readonly sizes: Float64Array;
  readonly clock: Clock;
  readonly carrier: Carrier;
  readonly stores: Stores;
  readonly availability: Availability;
}
