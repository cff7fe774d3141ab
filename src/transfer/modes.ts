import type { Channel } from '../model/network.js';
import { HopByHop } from './hop-by-hop.js';
import { Pipelined } from './pipelined.js';
import type { LinkModel } from './link-model.js';
import { Uncontended } from './uncontended.js';

/** `needsHops` says that the caller acts on a transfer's progress from node to node. */
export const transferModes = {
  dedicated: (channels, needsHops) =>
    needsHops || channels.some(({ medium }) => medium !== undefined)
      ? new HopByHop(
          channels.map((channel) => ({ ...channel, capacity: Infinity, medium: undefined })),
        )
      : new Uncontended(channels),
  shared: (channels) => new HopByHop(channels),
  pipelined: (channels) => new Pipelined(channels),
} satisfies Record<string, (channels: readonly Channel[], needsHops: boolean) => LinkModel>;

export type TransferMode = keyof typeof transferModes;
