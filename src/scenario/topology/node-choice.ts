import { range } from '../../core/arrays.js';
import { quote } from '../../core/errors.js';
import { levelsAround, type Adjacency } from '../../core/graph.js';
import { IdList, NONE } from '../../core/ids.js';
import type { Scope } from '../scope.js';
import type { DraftNode } from './draft.js';

/** Beyond this many nodes, centrality is estimated from so many of them. */
const MAX_PIVOTS = 1000;

/** A node by its id, or else by a label that only it has. */
export function nodeFinder(nodes: readonly DraftNode[]): (scope: Scope, name: string) => number {
  const ids = new IdList(nodes.map(({ id }) => id));
  return (scope, name) => {
    const labelled = ids.find(name) === NONE ? nodes.filter(({ label }) => label === name) : [];
    return scope.findNode(ids, labelled.length === 1 ? labelled[0].id : name);
  };
}

/** The nodes that a list names, or that a rule picks. */
export function chosenNodes(
  scope: Scope,
  choice: string | readonly string[],
  nodes: readonly DraftNode[],
  neighbours: Adjacency,
  gateways: ReadonlySet<number> = new Set(),
): number[] {
  if (typeof choice !== 'string') {
    const find = nodeFinder(nodes);
    return [...new Set(choice.map((name, index) => find(scope.in(index), name)))];
  }
  const all = range(nodes.length);
  const [isCentral, count = 1] = /^(?:([1-9]\d*) )?central$/.exec(choice) ?? [];
  if (isCentral) return byCentrality(neighbours).slice(0, Number(count));
  const roles = [...new Set(nodes.flatMap(({ role }) => role ?? []))];
  const degreeOf = (node: number): number => neighbours[node].length + +gateways.has(node);
  const rules = new Map<string, (node: number) => boolean>([
    ['all', () => true],
    ['leaves', (node) => degreeOf(node) === 1],
    ['inner', (node) => degreeOf(node) > 1],
    ...roles.map((role) => [role, (node: number) => nodes[node].role === role] as const),
  ]);
  const rule = rules.get(choice);
  if (!rule) {
    throw scope.error(
      `There is no rule ${quote(choice)}. Choose from: ${[...rules.keys()].join(', ')}, central, ` +
        `3 central; or list ids, like [${choice}].`,
    );
  }
  if (all.some(rule)) return all.filter(rule);
  throw scope.error(`This graph has no ${choice}. Choose another rule, or list ids.`);
}

/**
 * By falling harmonic centrality: the sum of 1 / links over all other nodes, sampled in a large graph
 * (Eppstein and Wang, "Fast approximation of centrality", SODA 2001). Ties go to the first listed.
 */
function byCentrality(neighbours: Adjacency): number[] {
  const scores = new Float64Array(neighbours.length);
  for (let pivot = 0; pivot < scores.length; pivot += Math.ceil(scores.length / MAX_PIVOTS)) {
    let links = 0;
    for (const level of levelsAround(neighbours, pivot)) {
      // Whole numbers add up alike in any order.
      const term = Math.round(2 ** 30 / ++links);
      for (const node of level) scores[node] += term;
    }
  }
  return range(scores.length).sort((a, b) => scores[b] - scores[a]);
}
