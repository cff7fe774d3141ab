import { basename } from 'node:path';
import { InputError } from '../../core/errors.js';
import { option, warnAbout } from '../options.js';
import type { Input } from '../text/input.js';
import { forEachLine, headLines } from '../text/lines.js';
import { attributesOf, GraphBuilder, type Graph } from './graph.js';

/** Rocketfuel's router maps (.cch), and its backbones with latencies or weights (.intra). */
export function read(input: Input): Promise<Graph> {
  const lines = headLines(input, 5000).filter((line) => !line.startsWith('#'));
  return /^-?\d+\s+[@=]/.test(lines.at(0) ?? '') ? readMap(input) : readBackbone(input, lines);
}

/** `id @place [+] [bb] (degree) -> <neighbour> {-external} =name rN`, or `-id =address rN`. */
async function readMap(input: Input): Promise<Graph> {
  const graph = new GraphBuilder(input);
  const pairs: [string, string][] = [];
  await forEachLine(input, (text) => {
    if (text.startsWith('#')) return;
    const [, id, place = ''] = /^(-?\d+)\s+(?:@\??(\S*)|=)/.exec(text) ?? [];
    if (id === undefined) throw new InputError('This is not a router of a Rocketfuel map.');
    const role = id.startsWith('-') ? 'external' : /\sbb\s/.test(text) ? 'backbone' : undefined;
    graph.addNode(id, attributesOf({ label: place.replaceAll('+', ' ') }), role);
    for (const [, other] of text.matchAll(/[<{](-?\d+)[>}]/g)) pairs.push([id, other]);
  });
  for (const [from, to] of pairs) {
    graph.addMissingNodes(to);
    graph.addEdge(from, to, new Map(), true);
  }
  return graph.finish();
}

/** `from to value`. Latencies are whole milliseconds; routing weights come in the same form. */
async function readBackbone(input: Input, head: readonly string[]): Promise<Graph> {
  const { file, options } = input;
  const graph = new GraphBuilder(input, { latency: 'ms' });
  const name = basename(file);
  const holdsWeights =
    !/latenc/i.test(name) && (/weight/i.test(name) || head.some((line) => /\.\d+$/.test(line)));
  if (holdsWeights && !options.columns?.latency) {
    warnAbout(
      input,
      `The numbers are taken as routing weights and not used; Rocketfuel's delays are in latencies.intra. If these are milliseconds, set ${option('columns')} to latency=weight.`,
    );
  }
  await forEachLine(input, (text) => {
    if (text.startsWith('#')) return;
    const fields = text.split(/\s+/);
    if (fields.length !== 3) throw new InputError('This is not two routers and a number.');
    const [from, to, value] = fields;
    graph.addMissingNodes(from, to);
    graph.addEdge(from, to, new Map([[holdsWeights ? 'weight' : 'latency', value]]), true);
  });
  return graph.finish();
}
