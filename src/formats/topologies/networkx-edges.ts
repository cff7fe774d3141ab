import { InputError } from '../../core/errors.js';
import type { Input } from '../text/input.js';
import { forEachLine } from '../text/lines.js';
import { GraphBuilder, type Graph } from './graph.js';

/** What networkx's write_edgelist gives: two nodes, then a Python dict of attributes. */
export async function read(input: Input): Promise<Graph> {
  const graph = new GraphBuilder(input);
  await forEachLine(input, (text) => {
    if (text.startsWith('#')) return;
    const [, from, to, dict] = /^(\S+)\s+(\S+)\s+\{(.*)\}$/.exec(text) ?? [];
    if (dict === undefined) throw new InputError('This is not two nodes and their attributes.');
    const entries = [...dict.matchAll(/'([^']+)': *'?([^,']*)/g)];
    graph.addMissingNodes(from, to);
    graph.addEdge(from, to, new Map(entries.map(([, name, value]) => [name, value])), true);
  });
  return graph.finish();
}
