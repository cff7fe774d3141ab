import { counted } from '../../core/units.js';
import { warnAbout } from '../options.js';
import type { Input } from '../text/input.js';
import { readXml } from '../text/xml.js';
import { GraphBuilder, type Attributes, type Graph } from './graph.js';

interface Element {
  readonly tag: Partial<Record<string, string>>;
  readonly attributes: Attributes;
}

/** GraphML. Keys are identified by their `attr.name`, since their ids differ from file to file. */
export async function read(input: Input): Promise<Graph> {
  const graph = new GraphBuilder(input);
  const keys = new Map<string, { name: string; scope: string; fallback?: string }>();
  /** The open keys, graphs, nodes and edges; a node may hold a graph of its own. */
  const open: Element[] = [];
  let dataKey = '';
  let text = '';
  let hyperedges = 0;

  const fallbacks = (scope: string): Attributes =>
    new Map(
      [...keys.values()].flatMap((key) =>
        key.fallback !== undefined && [scope, 'all'].includes(key.scope)
          ? [[key.name, key.fallback]]
          : [],
      ),
    );
  await readXml(input, 'graphml', {
    open(name, tag) {
      if (name === 'hyperedge') hyperedges++;
      if (name === 'data' || name === 'default') [dataKey, text] = [tag.key ?? '', ''];
      if (name === 'key' && tag.id !== undefined)
        keys.set(tag.id, { name: tag['attr.name'] ?? tag.id, scope: tag.for ?? 'all' });
      if (['key', 'graph', 'node', 'edge'].includes(name))
        open.push({ tag, attributes: fallbacks(name) });
    },
    text(more) {
      text += more;
    },
    close(name) {
      const element = ['key', 'graph', 'node', 'edge'].includes(name) ? open.pop() : open.at(-1);
      if (!element) return;
      const { tag, attributes } = element;
      const key = keys.get(name === 'default' ? (tag.id ?? '') : dataKey);
      if (name === 'default' && key) key.fallback = text;
      if (name === 'data') attributes.set(key?.name ?? dataKey, text);
      if (name === 'data' && open.length === 1) graph.readUnits(attributes);
      if (name === 'node') graph.addNode(tag.id, attributes);
      if (name === 'edge') {
        const isDirected =
          tag.directed === undefined
            ? open.at(-1)?.tag.edgedefault === 'directed'
            : ['true', '1'].includes(tag.directed);
        graph.addEdge(tag.source, tag.target, attributes, isDirected);
      }
    },
  });
  if (hyperedges > 0) {
    const warning = `Left out ${counted(hyperedges, 'hyperedge')}, because a link joins two nodes. Write each as a node with edges.`;
    warnAbout(input, warning);
  }
  return graph.finish();
}
