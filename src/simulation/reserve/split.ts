import { Network } from '../../model/network.js';

/** A share of each node's storage, or `auto` to learn one. */
export type ReserveSetting = number | 'auto';

/** Per node, the bytes that a reserve of this share leaves to the placement. */
export function placedCapacities({ nodes }: Network, share: number): number[] {
  return nodes.map(({ storage }) => storage - Math.round(share * storage));
}

/** The network as a solver sees it. Under `auto` it places for all the storage, which is then cut. */
export function withoutReserve(network: Network, reserve: ReserveSetting): Network {
  if (reserve === 0 || reserve === 'auto') return network;
  const capacities = placedCapacities(network, reserve);
  const nodes = network.nodes.map((node, index) => ({ ...node, storage: capacities[index] }));
  return new Network({ ...network, nodes });
}
