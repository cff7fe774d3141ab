import type { Channel } from '../model/network.js';
import { HopByHop } from './hop-by-hop.js';
import { Pipelined } from './pipelined.js';
import type { LinkModel } from './link-model.js';
import { Uncontended } from './uncontended.js';

/**
 * `needsProgress` says that the caller acts on a transfer's progress from node to node. A
 * pipelined transfer has none: it reaches all its nodes when it ends. Rings need `HopByHop` too, which
 * can change the last hop of a transfer under way.
 */
export const transferModes = {
  dedicated: (channels, needsProgress) =>
    needsProgress || channels.some(({ medium }) => medium !== undefined)
      ? new HopByHop(
          channels.map((channel) => ({ ...channel, capacity: Infinity, medium: undefined })),
        )
      : new Uncontended(channels),
  shared: (channels) => new HopByHop(channels),
  pipelined: (channels) => new Pipelined(channels),
} satisfies Record<string, (channels: readonly Channel[], needsProgress: boolean) => LinkModel>;

export type TransferMode = keyof typeof transferModes;
