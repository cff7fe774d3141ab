import type { Streams } from '../core/random.js';
import type { ReadContext } from '../formats/options.js';
import type { TopologySettings } from './schema/topology.js';
import type { Scope } from './scope.js';
import type { UnsizedTopology } from './storage.js';
import { completeTopology } from './topology/complete.js';
import { positionsOf } from './topology/positions.js';
import { draftTopology } from './topology/sources.js';

interface ResolvedTopology {
  readonly topology: UnsizedTopology;
  /** Present where the nodes' positions were given in degrees. */
  readonly project?: ReadContext['project'];
}

/** @param scope Where `settings` are written. */
export async function resolveTopology(
  scope: Scope,
  settings: TopologySettings,
  streams: Streams,
): Promise<ResolvedTopology> {
  const draft = await draftTopology(scope, settings, streams, { warn: scope.warn });
  const positions = positionsOf(draft);
  return {
    topology: completeTopology(draft, positions, scope),
    project: positions.project,
  };
}
