/* To which cell a user goes from another, where no transitions are given. */
import { WeightedRows } from '../core/distributions.js';
import { reachedFrom } from '../core/graph.js';
import { indexPoints } from '../core/point-index.js';
import type { Random } from '../core/random.js';
import type { Network, Point } from '../model/network.js';

/** Draws the next cell. */
type Step = (cell: number) => number;

/** As in a square grid. */
const NEAREST_CELLS = 4;

export function stepsOf(network: Network, random: Random): Step {
  const { nodes, cells, neighbours, hub } = network;
  if (hub !== undefined)
    return byWeights(network, random, (cell) => starWeights(network, hub, cell));
  const areApart = cells.every((cell) => !neighbours[cell].some((other) => nodes[other].access));
  if (cells.length > 1 && areApart && cells.every((cell) => nodes[cell].position)) {
    const nearby = nearbyCells(network);
    return byWeights(network, random, (cell) => nearby[cell]);
  }
  return randomWalk(network, random);
}

function byWeights(
  { nodes }: Network,
  random: Random,
  weightsOf: (cell: number) => ReadonlyMap<number, number>,
): Step {
  const rows = new WeightedRows(nodes.map((_, cell) => weightsOf(cell)));
  return (cell) => rows.sample(cell, random);
}

/**
 * The hub is linked to every node without being next to each. As an ordinary neighbour it would
 * gather a fixed share of the users of any network, so it is entered as rarely as one cell of a full
 * mesh is.
 */
function starWeights(
  { nodes, neighbours }: Network,
  hub: number,
  cell: number,
): Map<number, number> {
  const others = neighbours[cell].filter((node) => node !== hub);
  if (others.length === 0) return new Map([[hub, 1]]);
  const weights = new Map(others.map((node) => [node, 1]));
  if (cell !== hub) weights.set(hub, others.length / (nodes.length - 2));
  return weights;
}

/** Each cell's nearest, and those of which it is one, so that users can always go back. */
function nearbyCells({ nodes, cells }: Network): Map<number, number>[] {
  const points = cells.map((cell) => nodes[cell].position as Point);
  const index = indexPoints(points);
  const nearby = nodes.map(() => new Map<number, number>());
  points.forEach(({ x, y }, own) => {
    for (const other of index.neighbors(x, y, NEAREST_CELLS, Infinity, (other) => other !== own)) {
      nearby[cells[own]].set(cells[other], 1);
      nearby[cells[other]].set(cells[own], 1);
    }
  });
  return nearby;
}

/** Follows random links up to the first other cell, so cells few links away are the likeliest. */
function randomWalk({ nodes, cells, neighbours }: Network, random: Random): Step {
  const hasCompany = new Map<number, boolean>();
  for (const cell of cells) {
    if (hasCompany.has(cell)) continue;
    const joined = reachedFrom(neighbours, [cell]).filter((node) => nodes[node].access);
    for (const other of joined) hasCompany.set(other, joined.length > 1);
  }
  return (cell) => {
    let node = cell;
    while (hasCompany.get(cell) && (node === cell || !nodes[node].access))
      node = neighbours[node][random.integer(neighbours[node].length)];
    return node;
  };
}
