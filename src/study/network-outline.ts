import type { Network } from '../model/network.js';
import type { NetworkOutline } from './result-schema.js';

export function outlineOf({ gateways, hub, nodes, channels }: Network): NetworkOutline {
  return {
    baseStation: gateways[0].node,
    isStar: hub !== undefined,
    nodes: nodes.map(({ id, storage, position = null, access, range }) => {
      const radii = access && (access.rings?.map(({ within }) => within) ?? (range && [range]));
      return { id, storage, position, ...(radii && { radii }) };
    }),
    channels: channels.map(({ kind, from, to, capacity }) => ({
      kind,
      from,
      to,
      capacity: capacity < Infinity ? capacity : null,
    })),
  };
}
