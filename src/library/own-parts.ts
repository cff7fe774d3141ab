/* The narrow view that a library user's solver gets, so that ours can change behind it. */
import { forEachPair } from '../model/demand.js';
import type { Placement } from '../model/placement.js';
import type { Solver as InnerSolver } from '../placement/problem.js';
import { queriesOf } from '../plugins/problem-queries.js';

/** What a placement policy decides on. Nodes, their cells and contents are indexes from 0. */
export interface PlacementProblem {
  /** Storage is in bytes. */
  readonly nodes: readonly { readonly id: string; readonly storage: number }[];
  /** Bytes per content that is known so far. */
  readonly sizes: ArrayLike<number>;
  /** What the nodes hold now; absent before the first placement. */
  readonly current?: Placement;
  contentId(content: number): string;
  /** Visits every pair with demand. Weights are on any scale. */
  forEachDemand(visit: (cell: number, content: number, weight: number) => void): void;
  /** Who would serve the pair, best first, with its delay on idle links. The origin is node -1. */
  sources(cell: number, content: number): { readonly node: number; readonly delay: number }[];
  /** In the static model; 0 without demand. */
  meanDelay(placement: Placement): number;
}

/** A placement policy: per node, the contents to hold. They must fit its storage. */
export type Solver = (problem: PlacementProblem) => Placement | Promise<Placement>;

export function innerSolver(solver: Solver, contentId: (content: number) => string): InnerSolver {
  return async (problem) => ({
    placement: await solver({
      nodes: problem.network.nodes.map(({ id, storage }) => ({ id, storage })),
      sizes: problem.sizes.slice(),
      current: problem.current?.map((contents) => [...contents]),
      contentId,
      forEachDemand: (visit) => forEachPair(problem.demand, visit),
      ...queriesOf(problem),
    }),
  });
}
