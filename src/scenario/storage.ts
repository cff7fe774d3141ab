/* A node's storage may be given relative to the catalogue, which is known only after the network. */
import { sum } from '../core/arrays.js';
import { Network, type EdgeNode, type Topology } from '../model/network.js';
import { relativeStorage, type RelativeStorage, type StorageSetting } from './schema/values.js';

export interface UnsizedNode extends Omit<EdgeNode, 'storage'> {
  readonly storage: StorageSetting;
}

export interface UnsizedTopology extends Omit<Topology, 'nodes'> {
  readonly nodes: readonly UnsizedNode[];
}

/** @param sizes The catalogue's. Until they are known, one content of one byte stands in. */
export function networkOf(
  topology: UnsizedTopology,
  sizes: Float64Array = Float64Array.of(1),
): Network {
  const total = sum(sizes);
  const bytesOf = (storage: StorageSetting): number => {
    if (typeof storage === 'number') return storage;
    const { amount, unit } = relativeStorage(storage) as RelativeStorage;
    const bytes = (amount * total) / (unit === '%' ? 100 : Math.max(1, sizes.length));
    return amount > 0 ? Math.max(1, Math.round(bytes)) : 0;
  };
  const nodes = topology.nodes.map((node) => ({ ...node, storage: bytesOf(node.storage) }));
  return new Network({ ...topology, nodes });
}
