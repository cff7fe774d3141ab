import { InputError, quote } from '../../core/errors.js';
import { LIMITS } from '../limits.js';
import { BadRows } from '../text/bad-rows.js';
import { wholeText } from '../text/document.js';
import type { Input } from '../text/input.js';
import { GraphBuilder, type Attributes, type Graph } from './graph.js';

/** `key [ ... ]`, with the plain values in it. */
interface List {
  readonly key: string;
  readonly line: number;
  readonly values: Attributes;
}

const TOKEN = /\n|#.*|"[^"]*"?|[[\]]|[^\s[\]"]+/g;
const ENTITIES = new Map(Object.entries({ amp: '&', quot: '"', lt: '<', gt: '>', apos: "'" }));

/** GML, as the Topology Zoo and networkx write it. */
export async function read(input: Input): Promise<Graph> {
  const graph = new GraphBuilder(input);
  const badRows = new BadRows(input);
  forEachList(await wholeText(input), ({ key, line, values }, [, top, ...deeper]) => {
    if (top?.key !== 'graph' || deeper.length > 0) return;
    try {
      if (key === 'node') graph.addNode(values.get('id'), values);
      if (key !== 'edge') return;
      graph.readUnits(top.values);
      graph.addEdge(
        values.get('source'),
        values.get('target'),
        values,
        top.values.get('directed') === '1',
      );
    } catch (error) {
      badRows.add(error, line);
    }
  });
  badRows.report();
  return graph.finish();
}

/** Visits each list as it closes, with those around it, the file itself first. */
function forEachList(text: string, visit: (list: List, around: readonly List[]) => void): void {
  const open: List[] = [{ key: '', line: 1, values: new Map() }];
  let line = 1;
  let key: string | undefined;
  const syntaxError = (cause: string, at = line): InputError =>
    new InputError(
      `This is not valid GML: ${cause}. If the file is cut short, download it again.`,
      { line: at },
    );
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '\n') line++;
    if (token === '\n' || token.startsWith('#')) continue;
    if (key === undefined) {
      if (token === ']' && open.length > 1) visit(open.pop() as List, open);
      else if (/^[\p{L}_]/u.test(token)) key = token.toLowerCase();
      else throw syntaxError(`${quote(token)} stands where a key should`);
      continue;
    }
    if (token === ']') throw syntaxError(`the key ${quote(key)} has no value`);
    if (token === '[') {
      if (open.push({ key, line, values: new Map() }) > LIMITS.nesting)
        throw syntaxError(`lists are nested more than ${LIMITS.nesting} deep`);
    } else if (token.startsWith('"')) {
      if (token.length === 1 || !token.endsWith('"'))
        throw syntaxError('a quote opens and never closes');
      open[open.length - 1].values.set(key, unescaped(token.slice(1, -1)));
      line += token.split('\n').length - 1;
    } else {
      open[open.length - 1].values.set(key, token);
    }
    key = undefined;
  }
  if (open.length > 1) throw syntaxError('this list never closes', open[open.length - 1].line);
}

function unescaped(text: string): string {
  return text.replace(
    /&(?:#(\d{1,6}|x[\da-f]{1,5})|(\w+));/gi,
    (entity, code?: string, name?: string) =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES.get(name ?? '') ?? entity),
  );
}
