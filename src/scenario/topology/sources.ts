import { quote } from '../../core/errors.js';
import { IdList } from '../../core/ids.js';
import type { Streams } from '../../core/random.js';
import type { ReadContext } from '../../formats/options.js';
import type { TopologyFile } from '../../formats/topologies/graph.js';
import { Document } from '../document.js';
import { SCENARIO_LIMITS } from '../limits.js';
import { check } from '../schema/check.js';
import { fileKeys } from '../schema/files.js';
import {
  topologyFileSchema,
  type NodeSettings,
  type TopologySettings,
} from '../schema/topology.js';
import type { Scope } from '../scope.js';
import type { Draft, DraftLink, DraftNode } from './draft.js';
import { topologyGenerators } from './generators.js';
import { nodeFinder } from './node-choice.js';
import { draftOfTree } from './tree.js';

const GENERATED_SPACING = 500;
const GENERATED_NEAREST = 4;

/** Takes the nodes and links from where the settings say: inline, a generator or a file. */
export async function draftTopology(
  scope: Scope,
  settings: TopologySettings,
  streams: Streams,
  context: ReadContext,
): Promise<Draft> {
  if (settings.file === undefined) {
    scope.warnOfUnused([...Object.keys(fileKeys), 'box'], 'without a file');
    return draftOfKeys(scope, settings, streams);
  }
  const file = scope.in('file').findFile(settings.file);
  const { readTopology } = await import('../../formats/topologies/read.js');
  const foreign = await readTopology(file, settings, context);
  if (foreign) return draftOfForeignFile(scope, settings, foreign);

  scope.warnOfUnused([...Object.keys(fileKeys), 'box'], "on a topology file of jocad's own");
  const document = await Document.read(file, scope.warn);
  const own = check(document, topologyFileSchema);
  // The scenario's gateways take the place of the file's base station.
  const merged = { ...own, ...(settings.gateways && { baseStation: undefined }), ...settings };
  const overridesLayout = ['nodes', 'links', 'baseStation'].some((key) => scope.has(key));
  return draftOfKeys(overridesLayout ? scope : scope.of(document), merged, streams);
}

function draftOfKeys(scope: Scope, settings: TopologySettings, streams: Streams): Draft {
  const { generate, nodes } = settings;
  if (generate !== 'random') scope.warnOfUnused(['density'], 'unless the generator is random');
  else if (settings.density !== undefined) scope.warnOfUnused(['spacing'], 'beside `density`');
  if (generate === 'tree')
    return draftOfTree(scope, settings, settings.spacing ?? GENERATED_SPACING);
  scope.warnOfUnused(['tiers', 'fanOut'], 'unless a tree is generated');
  if (generate) {
    if (typeof nodes === 'number')
      return draftOfGenerator(scope, settings, generate, nodes, streams);
    throw scope.in('nodes').error('A generator needs the number of nodes, such as nodes: 5.');
  }
  if (Array.isArray(nodes)) return draftOfList(scope, settings, nodes);
  throw scope.error(
    'A topology needs a list of `nodes`, a `file`, or `generate` with their number.',
  );
}

function draftOfList(scope: Scope, settings: TopologySettings, nodes: NodeSettings[]): Draft {
  scope.warnOfUnused(['spacing'], 'without a generator');
  const ids = new IdList();
  nodes.forEach(({ id }, index) => {
    if (ids.add(id) === index) return;
    throw scope.in('nodes', index, 'id').error(`Two nodes have the id ${quote(id)}. Rename one.`);
  });
  const baseId = settings.baseStation ?? (nodes.length === 1 ? nodes[0].id : undefined);
  if (baseId === undefined && settings.gateways === undefined)
    throw scope.error(
      'Name one of the nodes as `baseStation`, or give `gateways`, like {r1: 10Gbps}.',
    );
  const baseStation = baseId === undefined ? baseId : scope.in('baseStation').findNode(ids, baseId);
  const links = (settings.links ?? []).map(({ between, length, ...wire }, index): DraftLink => {
    const [a, b] = between.map((id) => scope.in('links', index, 'between').findNode(ids, id));
    return { between: [a, b], metres: length, ...wire };
  });
  return { source: 'inline', nodes, links, baseStation, scope, settings };
}

function draftOfGenerator(
  scope: Scope,
  settings: TopologySettings,
  generator: keyof typeof topologyGenerators,
  count: number,
  streams: Streams,
): Draft {
  scope.warnOfUnused(['links'], 'beside a generator');
  const { density, baseStation = 'bs' } = settings;
  const spacing =
    generator === 'random' && density
      ? 1000 / Math.sqrt(density)
      : (settings.spacing ?? GENERATED_SPACING);
  // With gateways nothing is added, but a star is no shape without its hub.
  const hub = settings.gateways === undefined || generator === 'star' ? count - 1 : undefined;
  const { points, pairs } = topologyGenerators[generator](hub ?? count, streams('topology'));
  const links: DraftLink[] = [];
  for (const between of pairs()) {
    if (links.push({ between }) <= SCENARIO_LIMITS.links) continue;
    throw scope
      .in('nodes')
      .error(`That makes over ${SCENARIO_LIMITS.links} links. Use fewer nodes, or hex.`);
  }
  const nodes: NodeSettings[] = points.map(({ x, y }, index) => ({
    id: `men-${index + 1}`,
    position: { x: x * spacing, y: y * spacing },
  }));
  if (nodes.some(({ id }) => id === baseStation)) {
    throw scope.in('baseStation').error('A generator adds the base station. Give it another id.');
  }
  if (hub !== undefined) nodes.push({ id: baseStation });
  const needsLinks = generator === 'random' && count > 1 && settings.radius === undefined;
  const completed = needsLinks ? { nearest: GENERATED_NEAREST, ...settings } : settings;
  return { source: 'generator', nodes, links, baseStation: hub, hub, scope, settings: completed };
}

function draftOfForeignFile(scope: Scope, settings: TopologySettings, file: TopologyFile): Draft {
  scope.warnOfUnused(
    ['nodes', 'links', 'generate', 'spacing', 'tiers', 'fanOut'],
    'beside this file',
  );
  const { box } = settings;
  const isInBox = ({ latitude = NaN, longitude = NaN }): boolean =>
    !box ||
    (latitude >= box.south &&
      latitude <= box.north &&
      longitude >= box.west &&
      longitude <= box.east);
  const kept = file.nodes.filter(isInBox);
  if (kept.length === 0)
    throw scope.in('box').error('No node of the file lies in this box. Check its edges.');

  const ids = new IdList(kept.map(({ id }) => id));
  const nodes = kept.map(({ id, label, role, latitude, longitude, x, y, range }): DraftNode => {
    const planar = x !== undefined && y !== undefined ? { x, y } : undefined;
    const isOnEarth = latitude !== undefined && longitude !== undefined;
    return { id, label, role, position: isOnEarth ? { latitude, longitude } : planar, range };
  });
  const links = file.links.flatMap(({ between, ...figures }): DraftLink[] => {
    const [a, b] = between.map((node) => ids.find(file.nodes[node].id));
    return a >= 0 && b >= 0 && a !== b ? [{ between: [a, b], ...figures }] : [];
  });
  if (
    file.kind === 'sites' &&
    !settings.gateways &&
    settings.nearest === undefined &&
    settings.radius === undefined
  ) {
    scope.warnHere(
      'The sites are linked only to the base station. Link them with `nearest` or `radius`.',
    );
  }

  const { baseStation: name } = settings;
  const baseStation = name === undefined ? name : nodeFinder(nodes)(scope.in('baseStation'), name);
  return { source: 'file', nodes, links, baseStation, scope, settings };
}
