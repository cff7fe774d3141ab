import type { Input } from '../text/input.js';
import { forEachLine } from '../text/lines.js';
import { attributesOf, GraphBuilder, type Graph, type NodeRole } from './graph.js';

/** The prefixes that ndnSIM gives the nodes of a Rocketfuel map. */
const ROLES = new Map<string, NodeRole>([
  ['bb', 'backbone'],
  ['gw', 'gateway'],
  ['leaf', 'leaf'],
]);

/** ndnSIM's annotated topology: `name city y x` rows, then `from to bandwidth metric delay`. */
export async function read(input: Input): Promise<Graph> {
  const graph = new GraphBuilder(input, { latency: 's' });
  const linked = new Set<string>();
  let section = '';
  await forEachLine(input, (text) => {
    if (text === 'router' || text === 'link') return void (section = text);
    if (text.startsWith('#')) {
      // The Abilene data set, where the format comes from, has its unit in a comment.
      const unit = /capacity *\((\w?bps)\)/i.exec(text)?.[1];
      return graph.readUnits(attributesOf({ capacityUnit: unit }));
    }
    const fields = text.split(/\s+/);
    if (section === 'router') {
      const [id, city, y, x] = fields;
      // ndnSIM places a node at 0 at random.
      const position = +x === 0 && +y === 0 ? {} : { x, y };
      const attributes = attributesOf({ label: city === 'NA' ? '' : city, ...position });
      graph.addNode(id, attributes, ROLES.get(/^(\w+)-/.exec(id)?.[1] ?? ''));
    } else if (section === 'link') {
      const [from, to, rate = '', , delay] = fields;
      // As in ndnSIM, a link's second direction is ignored, and Bps is bytes per second.
      if (linked.has(`${to} ${from}`)) return;
      linked.add(`${from} ${to}`);
      const bandwidth = rate.replace(/Bps$/, 'B/s');
      graph.addEdge(from, to, attributesOf({ bandwidth, delay }), false);
    }
  });
  return graph.finish();
}
