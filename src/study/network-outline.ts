import type { Network } from '../model/network.js';
import type { NetworkOutline } from './result-schema.js';

export function outlineOf({ baseStation, nodes, channels }: Network): NetworkOutline {
  return {
    baseStation,
    nodes: nodes.map(({ id, storage, position = null }) => ({ id, storage, position })),
    channels: channels.map(({ kind, from, to, capacity }) => ({
      kind,
      from,
      to,
      capacity: capacity < Infinity ? capacity : null,
    })),
  };
}
