import type { Channel } from '../model/network.js';
import { HopByHop } from './hop-by-hop.js';
import { Pipelined } from './pipelined.js';
import type { Transfers } from './transfers.js';

export const transferModes = {
  dedicated: (channels) => new HopByHop(channels.map((c) => ({ ...c, capacity: Infinity }))),
  shared: (channels) => new HopByHop(channels),
  pipelined: (channels) => new Pipelined(channels),
} satisfies Record<string, (channels: readonly Channel[]) => Transfers>;

export type TransferMode = keyof typeof transferModes;
