import { NONE } from '../core/ids.js';
import { ORIGIN, type Network } from './network.js';
import type { IsOpen, PathFinder } from './path-finder.js';
import { pathAlong } from './routes.js';

/**
 * The paper's paths: linked nodes use their own link even where a detour is faster, and all else
 * goes through the base station. An outage closes a path and opens no other.
 */
export function starPaths(network: Network, baseStation: number, isOpen: IsOpen): PathFinder {
  const direct = (from: number, to: number): number[] =>
    from === to ? [] : [network.channelBetween(from, to)];
  return {
    between(source, cell) {
      // The one gateway's backhaul is channel 0.
      let hops = source === ORIGIN ? [0, ...direct(baseStation, cell)] : direct(source, cell);
      if (hops[0] === NONE) hops = [...direct(source, baseStation), ...direct(baseStation, cell)];
      return hops.every(isOpen) ? hops : undefined;
    },
    near: (cell) =>
      network.incoming[cell].filter(isOpen).map((channel) => {
        const { latency, secondsPerByte } = pathAlong(network, [channel]);
        return { source: network.channels[channel].from, latency, secondsPerByte };
      }),
    upstream: (cell) => (cell === baseStation ? [] : [baseStation]),
  };
}
