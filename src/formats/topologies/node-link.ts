import { InputError } from '../../core/errors.js';
import { isOnEarth } from '../geo.js';
import { forEachItem } from '../text/bad-rows.js';
import { wholeText } from '../text/document.js';
import type { Input } from '../text/input.js';
import { isObject, parseJson } from '../text/json.js';
import { attributesOf, GraphBuilder, type Graph } from './graph.js';

/** These mark a topology of jocad's own. */
const OWN_KEYS = ['baseStation', 'gateways', 'generate', 'backhaul'];

/** networkx's node-link JSON, with its edges under `links` or `edges`. */
export async function read(input: Input): Promise<Graph | undefined> {
  const text = await wholeText(input);
  let document: unknown;
  try {
    document = parseJson(text, input.file);
  } catch (error) {
    // jocad's own files are YAML, which also takes JSON with comments or trailing commas.
    if (OWN_KEYS.some((key) => text.includes(`"${key}"`))) return undefined;
    throw error;
  }
  if (isObject(document) && isOwn(document)) return undefined;
  if (!isObject(document) || !Array.isArray(document.nodes)) {
    throw new InputError(
      'This JSON is no topology: it has no list of `nodes`. Name a node-link graph, or a file with one record per line.',
    );
  }
  const nodes = document.nodes.map((node): Record<string, unknown> =>
    isObject(node) ? node : { id: node },
  );
  const edges: unknown[] = [document.links, document.edges].find(Array.isArray) ?? [];
  const graph = new GraphBuilder(input);
  graph.readUnits(attributesOf(document.graph));

  const axes = axesOf(nodes);
  const ids = nodes.map(
    (node, index) =>
      idOf(node.id) ?? (nodes[0].id === undefined ? (idOf(node.name) ?? String(index)) : undefined),
  );
  forEachItem(input, 'node', nodes, (node, index) => {
    const pos = Array.isArray(node.pos)
      ? { [axes[0]]: node.pos[0] as unknown, [axes[1]]: node.pos[1] as unknown }
      : {};
    graph.addNode(ids[index], attributesOf({ ...pos, ...node }));
  });

  // D3, and networkx before 2.0, name an edge's ends by their indexes in the list.
  const known = new Set(ids);
  const ends = edges.filter(isObject).flatMap(({ source, target }) => [source, target]);
  const isByIndex =
    ends.every((end) => Number.isInteger(end) && (end as number) < ids.length) &&
    !ends.some((end) => known.has(idOf(end)));
  const endOf = (end: unknown): string | undefined => (isByIndex ? ids[end as number] : idOf(end));
  forEachItem(input, 'edge', edges, (edge) => {
    const { source, target } = isObject(edge) ? edge : ({} as Record<string, unknown>);
    graph.addEdge(endOf(source), endOf(target), attributesOf(edge), document.directed === true);
  });
  return graph.finish();
}

function isOwn(document: Record<string, unknown>): boolean {
  const links: unknown[] = Array.isArray(document.links) ? document.links : [];
  return (
    OWN_KEYS.some((key) => key in document) ||
    links.some((link) => isObject(link) && 'between' in link && !('source' in link))
  );
}

/** networkx's grids have pairs for ids. */
function idOf(value: unknown): string | undefined {
  const parts: unknown[] = Array.isArray(value) ? value : [value];
  return parts.every((part) => typeof part === 'string' || typeof part === 'number')
    ? parts.join(',')
    : undefined;
}

/** `pos` is longitude and latitude if it can be, unless it is a layout in the unit square. */
function axesOf(nodes: readonly Record<string, unknown>[]): readonly [string, string] {
  const pairs = nodes
    .map(({ pos }) => pos)
    .filter(Array.isArray)
    .map(([x, y]: unknown[]) =>
      [x, y].map((value) => (typeof value === 'object' ? 0 : Number(value) || 0)),
    );
  const isLayout = pairs.every(([x, y]) => Math.abs(x) <= 1 && Math.abs(y) <= 1);
  return !isLayout && pairs.every(([x, y]) => isOnEarth(y, x))
    ? ['longitude', 'latitude']
    : ['x', 'y'];
}
