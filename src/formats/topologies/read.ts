import { InputError, quote } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import { projectionAround, type Degrees } from '../geo.js';
import { holdsEdges } from '../kind.js';
import {
  warnAbout,
  type FileOptions,
  type DetectedSettings,
  type ReadContext,
} from '../options.js';
import { openTable, withFormat } from '../recognise.js';
import { isBlank } from '../text/input.js';
import { readEdgeList } from './edge-list.js';
import type { FileNode, TopologyFile } from './graph.js';
import { readSites } from './sites.js';

/** A site is an outlier if it is so many times as far from the middle as nine in ten sites are. */
const OUTLIER_FACTOR = 4;
const OUTLIER_METRES = 5000;

/** Reads a graph or a site list. Gives nothing for a topology in jocad's own YAML or JSON. */
export async function readTopology(
  file: string,
  options: FileOptions,
  context: ReadContext,
): Promise<TopologyFile | undefined> {
  let format = '';
  const found = (detected: DetectedSettings): void => {
    format = detected.format ?? format;
    context.found?.(detected);
  };
  const topology = await withFormat(
    file,
    'topology',
    options,
    { ...context, found },
    async (input, syntax) => {
      if (isBlank(input)) return { kind: 'sites' as const, nodes: [], links: [] };
      if (syntax.holds === 'topology') return (await syntax.load()).read(input);
      const table = await openTable(input, syntax);
      if (!holdsEdges(table))
        return { kind: 'sites' as const, nodes: await readSites(table), links: [] };
      found({ format: 'edge-list' });
      return readEdgeList(table);
    },
  );
  if (!topology) return undefined;
  if (topology.nodes.length === 0)
    throw new InputError(
      'The file holds no nodes. Name a graph, or a table of latitudes and longitudes.',
      { file },
    );

  const placed = topology.nodes.filter(
    (node): node is FileNode & Degrees => node.latitude !== undefined,
  );
  const isAtZero = ({ latitude, longitude }: Degrees): boolean => latitude === 0 && longitude === 0;
  const warnOf = (nodes: readonly FileNode[], where: string): void => {
    if (nodes.length === 0) return;
    const warning = `${where}: ${counted(nodes.length, 'node')}, such as ${quote(nodes[0].id)}. Mend the file, or keep an area with the topology's \`box\`.`;
    warnAbout({ file, context }, warning);
  };
  warnOf(
    placed.filter(isAtZero),
    'At latitude 0 and longitude 0, which usually stands for no position',
  );
  if (topology.kind === 'sites')
    warnOf(
      outliers(placed.filter((node) => !isAtZero(node))),
      'Far outside the area of the other sites',
    );
  return { format, ...topology };
}

function outliers<T extends Degrees>(sites: readonly T[]): T[] {
  if (sites.length < 4) return [];
  const quantile = (values: readonly number[], share: number): number =>
    Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))];
  const median = (axis: keyof Degrees): number =>
    quantile(
      sites.map((site) => site[axis]),
      0.5,
    );
  const project = projectionAround([
    { latitude: median('latitude'), longitude: median('longitude') },
  ]);
  const distances = sites
    .map(({ latitude, longitude }) => project(latitude, longitude))
    .map(({ x, y }) => Math.hypot(x, y));
  const limit = Math.max(OUTLIER_METRES, OUTLIER_FACTOR * quantile(distances, 0.9));
  return sites.filter((_, index) => distances[index] > limit);
}
