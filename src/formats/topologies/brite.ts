import { InputError } from '../../core/errors.js';
import { counted } from '../../core/units.js';
import { warnAbout } from '../options.js';
import { plainNumber } from '../table/numbers.js';
import type { Input } from '../text/input.js';
import { forEachLine } from '../text/lines.js';
import { attributesOf, GraphBuilder, type Graph, type NodeRole } from './graph.js';

const ROLES: Partial<Record<string, NodeRole>> = {
  BACKBONE: 'backbone',
  BORDER: 'border',
  LEAF: 'leaf',
};

/** The BRITE generator's output: kilometres, milliseconds and Mbit/s. */
export async function read(input: Input): Promise<Graph> {
  const graph = new GraphBuilder(input, { bandwidth: 'Mbps', latency: 'ms' });
  const sections: { noun: string; stated: number; rows: number }[] = [];
  await forEachLine(input, (text) => {
    const [, noun, stated] = /^(Node|Edge)s:\W*(\d*)/.exec(text) ?? [];
    if (noun) return void sections.push({ noun: noun.toLowerCase(), stated: +stated, rows: 0 });
    const section = sections.at(-1);
    if (!section || text.startsWith('#')) return;
    section.rows++;
    const fields = text.split(/\s+/);
    if (section.noun === 'node') {
      const [id, east, north, , , , type = ''] = fields;
      const [x, y] = [1000 * plainNumber(east, 'x'), 1000 * plainNumber(north, 'y')];
      return graph.addNode(id, attributesOf({ x, y }), ROLES[type.slice(3)]);
    }
    if (fields.length < 6)
      throw new InputError('This is not an edge: id, from, to, length, delay and bandwidth.');
    const [, from, to, ...figures] = fields;
    // BRITE writes -1 for a figure that its model does not give.
    const [dist, delay, bandwidth] = figures.map((value) => (+value === -1 ? '' : value));
    graph.addEdge(from, to, attributesOf({ dist, delay, bandwidth }), fields[9] === 'D');
  });
  const short = sections.find(({ stated, rows }) => rows < stated);
  if (short) {
    const warning = `The file announces ${counted(short.stated, short.noun)} but lists ${short.rows}. If it is cut short, export it again.`;
    warnAbout(input, warning);
  }
  return graph.finish();
}
