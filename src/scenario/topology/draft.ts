import type { Degrees } from '../../formats/geo.js';
import type { Point, Wire } from '../../model/network.js';
import type { NodeSettings, TopologySettings } from '../schema/topology.js';
import type { Scope } from '../scope.js';

/** A topology as its source gives it, before the scenario's defaults fill the gaps. */
export interface Draft {
  /** Inline, every figure must be written; elsewhere the paper's stand in. */
  readonly source: 'inline' | 'generator' | 'file';
  readonly nodes: readonly DraftNode[];
  readonly links: readonly DraftLink[];
  /** Chosen from the nodes if absent, unless the settings have `gateways`. */
  readonly baseStation?: number;
  /** With `gateways`, a node that the generator wants linked to all others. */
  readonly hub?: number;
  /** Where the nodes and links are written, or else where the source is named. */
  readonly scope: Scope;
  readonly settings: TopologySettings;
}

/** A file may give a node a name beside its id, and a role such as `gateway`. */
export interface DraftNode extends NodeSettings {
  readonly label?: string;
  readonly role?: string;
}

export interface DraftLink extends Partial<Wire> {
  readonly between: readonly [number, number];
  readonly metres?: number;
}

export function isInDegrees(position: Point | Degrees | undefined): position is Degrees {
  return position !== undefined && 'latitude' in position;
}
