import type { Network, Wire } from '../../model/network.js';

/** The keys of an inline topology that gives this very network. */
export function topologyKeysOf(network: Network): object {
  const { baseStation, gateways } = network;
  const wire = ({ bandwidth, latency }: Wire): object => ({
    bandwidth,
    ...(latency > 0 && { latency }),
  });
  return {
    ...(baseStation === undefined
      ? {
          gateways: Object.fromEntries(
            gateways.map((one) => [network.nameOf(one.node), wire(one)]),
          ),
        }
      : { baseStation: network.nameOf(baseStation), backhaul: wire(gateways[0]) }),
    nodes: network.nodes.map(({ id, storage, access, position, range }) => ({
      id,
      storage,
      access: access && {
        ...(access.rings
          ? { ...wire(access), bandwidth: undefined, rates: access.rings }
          : wire(access)),
        ...(access.capacity < Infinity && { capacity: access.capacity }),
      },
      position,
      range: access?.rings ? undefined : range,
    })),
    links: network.links.map((link) => ({
      between: link.between.map((node) => network.nameOf(node)),
      ...wire(link),
    })),
  };
}
