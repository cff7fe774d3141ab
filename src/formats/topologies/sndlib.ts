import { InputError } from '../../core/errors.js';
import { option, warnAbout } from '../options.js';
import type { Input } from '../text/input.js';
import { forEachLine, headLines } from '../text/lines.js';
import { readXml } from '../text/xml.js';
import { attributesOf, GraphBuilder, type Graph } from './graph.js';

/** `capacity` is installed; `module` is the first that a planner could add. */
type Link = Partial<Record<'source' | 'target' | 'capacity' | 'module', string>>;

/** What both syntaxes give. */
interface NetworkVisitor {
  unit(name: string): void;
  node(id: string | undefined, x?: string, y?: string, isDrawing?: boolean): void;
  link(link: Link): void;
}

/** An SNDlib network, in XML or in the native format. Its demands are not read. */
export async function read(input: Input): Promise<Graph> {
  const { options } = input;
  const graph = new GraphBuilder(input);
  let unit: string | undefined;
  let [installed, planned] = [0, 0];
  await (headLines(input, 1)[0].startsWith('<') ? visitXml : visitNative)(input, {
    unit(name) {
      unit = /^([KMGT]?)BITPERSEC$/i.exec(name)?.[1].toUpperCase().concat('bps');
    },
    node(id, x, y, isDrawing) {
      graph.addNode(id, attributesOf(isDrawing ? { x, y } : { longitude: x, latitude: y }));
    },
    link({ source, target, ...figures }) {
      if (Number(figures.capacity) > 0) installed++;
      else if (figures.module !== undefined) planned++;
      if (installed + planned === 1) graph.readUnits(new Map([['capacityunit', unit ?? 'Mbps']]));
      // Some networks list each direction as a link.
      graph.addEdge(source, target, attributesOf(figures), true);
    },
  });
  if (!options.columns?.bandwidth && installed > 0 && !unit) {
    warnAbout(
      input,
      `The file names no unit, so capacities are read in Mbit/s. Confirm or change that with ${option('columns')}, such as bandwidth=capacity(Mbps).`,
    );
  }
  if (!options.columns?.bandwidth && planned > 0) {
    warnAbout(
      input,
      `${installed > 0 ? 'Some' : 'The'} links have no installed capacity, so the scenario gives their bandwidth. To give every link that of its first module, set ${option('columns')} to bandwidth=module(${unit ?? 'Mbps'}).`,
    );
  }
  return graph.finish();
}

function visitXml(input: Input, visitor: NetworkVisitor): Promise<void> {
  const path: string[] = [];
  let values: Partial<Record<string, string>> = {};
  let isDrawing = false;
  let text = '';
  return readXml(input, 'network', {
    open(name, attributes) {
      path.push(name);
      text = '';
      if (name === 'nodes') isDrawing = attributes.coordinatesType === 'pixel';
      if (name === 'node' || name === 'link') values = { id: attributes.id };
    },
    text(more) {
      text += more;
    },
    close(name) {
      path.pop();
      const parent = path.at(-1);
      const { id, x, y, source, target, capacity, module } = values;
      if (name === 'unit' && parent === 'meta') visitor.unit(text.trim());
      else if (name === 'node' && parent === 'nodes') visitor.node(id, x, y, isDrawing);
      else if (name === 'link' && parent === 'links')
        visitor.link({ source, target, capacity, module });
      else values[name === 'capacity' && parent === 'addModule' ? 'module' : name] ??= text.trim();
    },
  });
}

async function visitNative(input: Input, visitor: NetworkVisitor): Promise<void> {
  let section = '';
  await forEachLine(input, (line) => {
    const text = line.replace(/#.*/, '').trim();
    const fields = text.split(/[\s()]+/).filter((field) => field !== '');
    if (section === '') section = /^([A-Z_]+)\s*\($/.exec(text)?.[1] ?? '';
    else if (text === ')') section = '';
    else if (fields.length === 0) return;
    else if (section === 'META' && /^unit\s*=/.test(text)) visitor.unit(text.split('=')[1].trim());
    else if (section === 'NODES') visitor.node(fields[0], fields[1], fields[2]);
    else if (section === 'LINKS') {
      // Three costs stand between the installed capacity and the modules.
      const [, source, target, capacity, , , , module] = fields;
      visitor.link({ source, target, capacity, module });
    }
  });
  if (section === 'NODES' || section === 'LINKS') {
    throw new InputError(
      `The section ${section} never closes. If the file is cut short, download it again.`,
    );
  }
}
