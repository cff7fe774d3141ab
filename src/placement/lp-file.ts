import type { Ids } from '../core/ids.js';
import type { PlaceRoute } from '../model/delivery.js';
import { ORIGIN } from '../model/network.js';
import { idleTime } from '../model/routes.js';
import type { Problem } from './problem.js';
import { rankingsOf, type Rankings } from './rankings.js';

/** Some readers refuse lines of more than 255 characters. */
const TERMS_PER_LINE = 4;
const COMMENT_WIDTH = 200;

/** One place's demand for one content. */
interface DemandPair {
  readonly place: number;
  readonly content: number;
  readonly share: number;
  /** The routes whose source has room for the content, by the delivery rule; the origin's last. */
  readonly routes: readonly PlaceRoute[];
}

const holds = (node: number, content: number): string => `x_${node}_${content}`;
const serves = ({ place, source }: PlaceRoute, content: number): string =>
  `y_${place}_${content}_${source === ORIGIN ? 'o' : source}`;

/**
 * The problem as an integer program in the CPLEX LP format, in chunks of text. Its optimum is the
 * least mean delay in seconds under the problem's delivery rule.
 */
export function* lpFile(problem: Problem, contentIds: Ids): Iterable<string> {
  const { network, delivery, sizes, demand } = problem;
  yield* legend(problem, contentIds);
  if (demand.places.length === 0) {
    // The format has no empty program.
    yield 'Minimize\n delay: nothing\nSubject To\n no_demand: nothing = 0\nEnd\n';
    return;
  }

  const rankings = rankingsOf(delivery);
  yield 'Minimize\n delay:\n';
  for (const { content, share, routes } of pairsOf(problem, rankings)) {
    const termOf = (route: PlaceRoute): string =>
      `+ ${share * idleTime(route, sizes[content])} ${serves(route, content)}`;
    yield `${wrapped(routes.map(termOf))}\n`;
  }

  yield 'Subject To\n';
  const candidates = network.nodes.map((): number[] => []);
  for (const pair of pairsOf(problem, rankings)) {
    yield deliveryRows(pair, sizes[pair.content]);
    for (const { source } of pair.routes.slice(0, -1)) {
      if (candidates[source].at(-1) !== pair.content) candidates[source].push(pair.content);
    }
  }
  for (const [node, contents] of candidates.entries()) {
    const terms = contents.map((content) => `+ ${sizes[content]} ${holds(node, content)}`);
    const { storage } = network.nodes[node];
    if (terms.length > 0 && storage < Infinity) {
      yield ` storage_${node}:${wrapped(terms)} <= ${storage}\n`;
    }
  }

  if (candidates.some(({ length }) => length > 0)) yield 'Binary\n';
  for (const [node, contents] of candidates.entries()) {
    if (contents.length > 0) yield `${wrapped(contents.map((content) => holds(node, content)))}\n`;
  }
  yield 'End\n';
}

function* pairsOf(problem: Problem, rankings: readonly Rankings[]): Iterable<DemandPair> {
  const { network, sizes, demand } = problem;
  for (let content = 0; content < sizes.length; content++) {
    const hasRoom = ({ source }: PlaceRoute): boolean =>
      source === ORIGIN || sizes[content] <= network.nodes[source].storage;
    for (let pair = demand.starts[content]; pair < demand.starts[content + 1]; pair++) {
      const place = demand.places[pair];
      const routes = rankings[place].of(sizes[content]).filter(hasRoom);
      yield { place, content, share: demand.weights[pair] / demand.total, routes };
    }
  }
}

/**
 * Minimising picks the fastest holder by itself. Only a holder that the rule prefers to a faster
 * source needs a row to enforce that.
 */
function deliveryRows({ place, content, routes }: DemandPair, size: number): string {
  const sources = routes.map((route) => `+ ${serves(route, content)}`);
  let rows = ` serve_${place}_${content}:${wrapped(sources)} = 1\n`;
  for (const [rank, route] of routes.slice(0, -1).entries()) {
    const name = `${place}_${content}_${route.source}`;
    const holder = holds(route.source, content);
    rows += ` held_${name}: ${serves(route, content)} - ${holder} <= 0\n`;
    const faster = routes
      .slice(rank + 1)
      .filter((later) => idleTime(route, size) > idleTime(later, size))
      .map((later) => `+ ${serves(later, content)}`);
    if (faster.length > 0) rows += ` first_${name}:${wrapped(faster)} + ${holder} <= 1\n`;
  }
  return rows;
}

function* legend({ network, delivery, demand }: Problem, contentIds: Ids): Iterable<string> {
  yield comment(`Content placement under ${delivery.rule} delivery; mean delay in seconds.`);
  yield comment('x_N_C is 1 if node N holds content C.');
  yield comment('y_N_C_S is 1 if node S, or the origin o, serves content C to the cell of node N.');
  if (demand.zones) yield comment('An N beyond the nodes is a radio zone.');
  for (const [node, { id }] of network.nodes.entries()) yield comment(`node ${node}: ${ascii(id)}`);
  for (let content = 0; content + 1 < demand.starts.length; content++) {
    if (demand.starts[content] === demand.starts[content + 1]) continue;
    yield comment(`content ${content}: ${ascii(contentIds.name(content))}`);
  }
}

/** A JSON string of printable ASCII characters, which no reader can take for a line break. */
function ascii(id: string): string {
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(id).replace(/[^ -~]/g, escape);
}

function comment(text: string): string {
  let lines = '';
  for (let start = 0; start < text.length; start += COMMENT_WIDTH) {
    lines += `\\ ${text.slice(start, start + COMMENT_WIDTH)}\n`;
  }
  return lines;
}

function wrapped(terms: readonly string[]): string {
  const isFirstInLine = (index: number): boolean => index > 0 && index % TERMS_PER_LINE === 0;
  return terms.map((term, index) => (isFirstInLine(index) ? '\n ' : ' ') + term).join('');
}
