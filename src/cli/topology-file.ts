import { streamsOf } from '../core/random.js';
import type { FileOptions, ReadContext } from '../formats/options.js';
import { yamlText } from '../formats/yaml.js';
import { Document } from '../scenario/document.js';
import { Scope } from '../scenario/scope.js';
import { networkOf } from '../scenario/storage.js';
import { completeTopology } from '../scenario/topology/complete.js';
import type { Draft } from '../scenario/topology/draft.js';
import { topologyKeysOf } from '../scenario/topology/keys.js';
import { positionsOf } from '../scenario/topology/positions.js';
import { draftTopology } from '../scenario/topology/sources.js';

/** What a scenario makes of a topology file, before the gaps are filled. */
export async function draftOfFile(
  file: string,
  options: FileOptions,
  context: ReadContext,
): Promise<{ draft: Draft; scope: Scope }> {
  const scope = new Scope(new Document({}, '.', file), context.warn, []);
  const streams = streamsOf(context.seed ?? 1, -1);
  return { draft: await draftTopology(scope, { ...options, file }, streams, context), scope };
}

/** A topology file in jocad's own format, with every gap filled. */
export async function topologyYaml(
  file: string,
  options: FileOptions,
  context: ReadContext,
): Promise<string> {
  const { draft, scope } = await draftOfFile(file, options, context);
  const topology = completeTopology(draft, positionsOf(draft), scope);
  const keys = topologyKeysOf(networkOf(topology)) as { nodes: { id: string }[] };
  // Degrees stay degrees, so that a GPS trace still finds its cells, and a share stays a share.
  const positions = new Map(draft.nodes.map(({ id, position }) => [id, position]));
  const nodes = keys.nodes.map((node, index) => ({
    ...node,
    storage: topology.nodes[index].storage,
    position: positions.get(node.id),
  }));
  return yamlText({ version: 1, ...keys, nodes });
}
